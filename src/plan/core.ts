import type { Direction, Spec } from '../config/spec.js';
import { beatsPerFrame } from '../config/stream.js';
import { chooseArchitecture } from './architecture.js';
import type { Skew } from './arith/datapath.js';
import { type Modulus, residueWidth } from './arith/modulus.js';
import { type Feed, isSwitched, lanesAt } from './binding.js';
import type { ArithmeticModule, Block, Body, Stream } from './block.js';
import { bodyFor, JOIN } from './bodies.js';
import { CANONICAL, planGrowth } from './growth.js';
import { Parts } from './parts.js';
import { type Resources, total } from './resources.js';
import { chooseSetup, productLeavesRadix } from './setup.js';
import { planShell, type Shell } from './shell.js';
import { summarise } from './summary.js';
import type { Tuning } from './tuning.js';

/** One way through a core: a direction, or the function of a product core. */
export type ChainName = Direction | 'multiply' | 'pointwise';

/** A whole core as plain data. */
export interface CorePlan {
  readonly spec: Spec;
  readonly modulus: Modulus;
  readonly skew: Skew;
  readonly radixBits: number;
  readonly chains: readonly ChainName[];
  readonly blocks: readonly Block[];
  /** For each chain, the blocks that it passes through. */
  readonly routes: readonly (readonly number[])[];
  /** What the core's output is wired to. */
  readonly result: Feed;
  readonly modules: readonly ArithmeticModule[];
  readonly shell: Shell;
  /** Cycles from the first input beat to the first output beat. */
  readonly latency: Partial<Record<ChainName, number>>;
  /** By the cost model, for a 7-series FPGA. */
  readonly resources: Resources;
  readonly summary: string;
}

/** A block's enable, frame marker and counter. */
const CONTROL = { lut: 9, ff: 16 };

export function planCore(spec: Spec): CorePlan {
  const { workshop, prices, limit } = chooseSetup(spec);
  const { modulus, skew, tuning } = workshop.arithmetic;
  const hasRadix = productLeavesRadix(spec, workshop, limit);
  const binding = chooseArchitecture(spec, prices, {
    isSkewed: skew.limbs > 1,
    hasRadix,
  });
  const growths = planGrowth(binding, prices, { reduced: workshop.reduced, limit });
  const parts = new Parts(spec, workshop, prices, hasRadix);
  const streamOf = (lanes: number, growth: number): Stream =>
    growth === CANONICAL
      ? { lanes, width: modulus.bits, signed: false }
      : { lanes, width: residueWidth(modulus, growth), signed: true };

  const blocks = binding.duties.map(({ steps }, duty) => {
    const [step] = steps.filter((some) => some !== undefined);
    const growth = growths[duty];
    return connect(tuning, bodyFor(parts, steps, growth), {
      steps,
      feeds: binding.feeds[duty],
      outputLanes: steps.map((some) => some && lanesAt(some, 'output', prices)),
      input: streamOf(2 ** step.input.lanes.length, growth.input),
      output: streamOf(2 ** step.output.lanes.length, growth.output),
    });
  });
  const ends = binding.feeds[blocks.length];
  let [result, routes] = [ends[0] as Feed, binding.routes];
  if (isSwitched(ends)) {
    const stream = streamOf(spec.lanes, CANONICAL);
    result = { source: blocks.length, lanes: result.lanes.map((_, lane) => lane) };
    routes = routes.map((route) => [...route, blocks.length]);
    blocks.push(
      connect(tuning, JOIN, {
        steps: [],
        outputLanes: [],
        feeds: ends,
        input: stream,
        output: stream,
      }),
    );
  }

  const chains = spec.function === 'transform' ? spec.directions : [spec.function];
  const depths = routes.map((route) =>
    route.reduce((sum, block) => sum + blocks[block].latency, 0),
  );
  const shell = planShell(spec, blocks, Math.max(...depths), beatsPerFrame(spec));
  const plan = {
    spec,
    modulus,
    skew,
    radixBits: parts.radixBits,
    chains,
    blocks,
    routes,
    result,
    modules: parts.modules,
    shell,
    latency: Object.fromEntries(chains.map((chain, i) => [chain, depths[i] + shell.latency])),
    resources: total([shell.resources, ...blocks.map((block) => block.resources)]),
  };
  return { ...plan, summary: summarise(plan) };
}

function connect(
  tuning: Tuning,
  body: Body,
  ports: Pick<Block, 'steps' | 'feeds' | 'outputLanes' | 'input' | 'output'>,
): Block {
  const switched = isSwitched(ports.feeds);
  // A block that begins with a multiplexer or a delay has time for one more multiplexer.
  const hasSlack = ['exchange', 'reorder', 'shared'].includes(body.hardware.kind);
  const inputLatency = Number(switched && tuning.registersSwitches && !hasSlack);
  const bits = ports.input.lanes * ports.input.width;
  const multiplexer = { lut: switched ? bits : 0, ff: inputLatency * bits };
  return {
    ...body,
    ...ports,
    name: body.stem,
    isSwitched: switched,
    inputLatency,
    latency: body.latency + inputLatency,
    resources: total([body.resources, multiplexer, CONTROL]),
  };
}
