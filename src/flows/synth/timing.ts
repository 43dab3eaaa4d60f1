import { TOP_BLOCK } from './blocks.js';

export interface PathStep {
  readonly arrivalPs: number;
  /** The cell's type and pins, such as `LUT4.I0->O`. */
  readonly through: string;
  readonly block: string;
}

export interface LongestPath {
  /** The blocks in which the path starts and ends. */
  readonly from: string;
  readonly to: string;
  readonly steps: readonly PathStep[];
}

export interface Timing {
  readonly pathPs: number;
  readonly path: LongestPath;
}

export function timingOf(steps: readonly PathStep[]): Timing {
  const last = steps[steps.length - 1];
  return { pathPs: last.arrivalPs, path: { from: steps[0].block, to: last.block, steps } };
}

const PATH_REPORT = /Latest arrival time in '.*' is (\d+):\n((?:.+\n)+)/g;
const STEP = /^ +(\d+) +(?:(\S.*) )?\((.+)\)$/gm;

/** Reads the report of Yosys's `sta`. A design with no timed cell has no path. */
export function readLongestPath(
  report: string,
  blocks: ReadonlyMap<string, string>,
): Timing | undefined {
  const [longest] = [...report.matchAll(PATH_REPORT)].sort((a, b) => Number(b[1]) - Number(a[1]));
  if (!longest) return undefined;

  const steps: PathStep[] = [...longest[2].matchAll(STEP)]
    .map(([, arrival, cell, through]) => ({
      arrivalPs: Number(arrival),
      through,
      block: blocks.get(cell) ?? TOP_BLOCK,
    }))
    .reverse();
  // A path from a register is reported from the clock port, which is not where its data starts.
  if (/\.(C|W?CLK\w*)->/.test(steps[1]?.through ?? '')) steps.shift();
  return timingOf(steps);
}
