import { type Binding, twiddleLanes } from './binding.js';
import type { Step } from './chain.js';
import { type PriceList, SCALE } from './price-list.js';

/** The growth of a stream of canonical values. */
export const CANONICAL = -1;

export interface Growth {
  readonly input: number;
  readonly output: number;
}

/** The most demanding kind of each lane of a twiddle block, over the steps that it does. */
export function laneRanks(steps: readonly (Step | undefined)[], prices: PriceList): number[] {
  const lanes = steps
    .filter((step) => step !== undefined)
    .map((step) => twiddleLanes(step, prices));
  return lanes[0].map((_, lane) => Math.max(...lanes.map((all) => all[lane].needs.rank)));
}

/**
 * How far values have grown at each block, over all chains. A butterfly adds a bit, a multiplier
 * brings them back to `reduced`, and a lane that passes a multiplier by is narrowed at `limit`.
 */
export function planGrowth(
  { duties, routes }: Binding,
  prices: PriceList,
  { reduced, limit }: { reduced: number; limit: number },
): Growth[] {
  const narrows = new Set<number>();
  const outputOf = (duty: number, step: Step, input: number): number => {
    switch (step.kind) {
      case 'reorder':
      case 'canonical':
        return CANONICAL;
      case 'butterfly':
      case 'sum':
        return input + 1;
      case 'product':
      case 'shared':
        return reduced;
      case 'twiddle': {
        const ranks = laneRanks(duties[duty].steps, prices);
        if (input >= limit) narrows.add(duty);
        if (narrows.has(duty) || Math.min(...ranks) > SCALE) return reduced;
        return Math.max(...ranks) > SCALE ? Math.max(input, reduced) : input;
      }
      default:
        return input;
    }
  };
  const walk = (): Growth[] => {
    const growths = duties.map(() => ({ input: CANONICAL, output: CANONICAL }));
    routes.forEach((route, chain) => {
      let growth = CANONICAL;
      for (const duty of route) {
        const step = duties[duty].steps[chain] as Step;
        if (step.kind !== 'reorder') growth = Math.max(growth, 0);
        growths[duty].input = Math.max(growths[duty].input, growth);
        growth = outputOf(duty, step, growth);
        growths[duty].output = Math.max(growths[duty].output, growth);
      }
    });
    return growths;
  };
  // The first walk settles which blocks narrow, and that helps the chains walked before it too.
  walk();
  return walk();
}
