import type { Block } from '../plan/5-blocks/block.js';
import { latencyIn } from '../plan/5-blocks/block.js';
import type { CorePlan } from '../plan/core.js';
import type { Mode } from '../spec/spec.js';
import { beatsPerFrame } from '../spec/stream.js';

/** Zero frames of the largest size, all with one `tuser`. */
export interface WipeRun {
  readonly mode: Mode;
  readonly user: number;
  readonly frames: number;
}

/** Steps for which a block that no marker reaches can give out a word that it took in. */
function memoryOf({ hardware, latency, waits = [] }: Block, limbs: number): number {
  // Its counter runs free, so a word may take the delay twice.
  const span = 'butterfly' in hardware ? hardware.butterfly.span : 0;
  const wait = Math.max(0, ...waits.map((some) => some?.line.depth ?? 0));
  return wait + latency + (hardware.kind === 'exchange' ? hardware.span : span) + limbs - 1;
}

/**
 * A frame pushes everything out of the blocks that it passes, and fills their RAMs. The other
 * direction's blocks step along, fed by those, and may need more frames to run clean.
 */
function framesToFlush({ spec, blocks, routes, depths, skew }: CorePlan, mode: number): number {
  const cleanFrom = new Map([[-1, 0]]);
  let delay = 0;
  for (const block of routes[mode]) {
    delay += latencyIn(blocks[block], mode, 0);
    cleanFrom.set(block, delay);
  }
  const other = routes.length - 1 - mode;
  for (const block of routes[other].filter((some) => !cleanFrom.has(some))) {
    const source = blocks[block].connections[other]?.source ?? -1;
    cleanFrom.set(block, (cleanFrom.get(source) ?? 0) + memoryOf(blocks[block], skew.limbs));
  }
  const overhang = Math.max(...cleanFrom.values()) - depths[mode][0];
  return Math.max(1, Math.ceil(overhang / beatsPerFrame(spec)));
}

/** The runs of zero frames that overwrite every data register and RAM of a stream core. */
export function wipeOf(plan: CorePlan): WipeRun[] {
  const { spec, modes, blocks, routes, shell } = plan;
  const beats = beatsPerFrame(spec);
  // Between frames the pipeline takes in the buffer's stale words, until all are overwritten.
  const bufferFrames = shell.buffer ? 2 ** shell.buffer.addressBits / beats : 1;
  const runOf = (mode: number, frames: number): WipeRun => ({
    mode: modes[mode],
    user: Number(modes[mode] === 'inverse'),
    frames,
  });
  const endingWith = (mode: number): WipeRun[] => {
    // A reordering writes only the frames that pass it.
    const missesRam = blocks.some(
      ({ hardware }, block) => hardware.kind === 'reorder' && !routes[mode].includes(block),
    );
    const before = Number(missesRam);
    const frames = Math.max(
      Math.max(0, bufferFrames - 1 - before) + framesToFlush(plan, mode),
      Math.ceil(2 ** shell.queueBits / beats) - before,
    );
    return [...(missesRam ? [runOf(1 - mode, 1)] : []), runOf(mode, frames)];
  };
  const price = (runs: readonly WipeRun[]): number =>
    runs.reduce((sum, { frames }) => sum + frames, runs.length);
  const ways = modes.map((_, mode) => endingWith(mode));
  return ways.reduce((best, runs) => (price(runs) < price(best) ? runs : best));
}
