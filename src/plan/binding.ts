import type { Step } from './chain.js';
import { type Layout, laneMasks, maskOf } from './layout.js';
import { type LaneNeeds, MULTIPLY, type PriceList } from './price-list.js';
import { minimumBy, upTo } from './search.js';

/** One block's work: a step for each chain that passes through it. */
export interface Duty {
  readonly steps: readonly (Step | undefined)[];
}

/** Where a block's input comes from in one chain. */
export interface Feed {
  /** The index of a duty, or −1 for the core's input. */
  readonly source: number;
  /** For each lane, the lane of the source. */
  readonly lanes: readonly number[];
}

export interface Binding {
  /** In the order of the first chain, then whatever only the second uses. */
  readonly duties: readonly Duty[];
  /** For each chain, the duties that it passes through. */
  readonly routes: readonly (readonly number[])[];
  /** For each duty and then for the core's output: the feed in each chain. */
  readonly feeds: readonly (readonly (Feed | undefined)[])[];
}

export interface Chain {
  readonly steps: readonly Step[];
  readonly from: Layout;
  readonly to: Layout;
}

const sortedLanes = new WeakMap<Step, { mask: number; needs: LaneNeeds }[]>();

/** A twiddle step's lanes, the most demanding last, so that like lanes of two steps line up. */
export function twiddleLanes(step: Step, prices: PriceList): { mask: number; needs: LaneNeeds }[] {
  let lanes = sortedLanes.get(step);
  if (!lanes) {
    const factors = 'factors' in step ? step.factors : [];
    lanes = laneMasks(step.input.lanes)
      .map((mask) => ({ mask, needs: prices.needsOf(factors, maskOf(step.input.time), mask) }))
      .sort((a, b) => a.needs.rank - b.needs.rank || a.needs.entries - b.needs.entries);
    sortedLanes.set(step, lanes);
  }
  return lanes;
}

/** The index bits that each lane of a block's input or output carries in a step. */
export function lanesAt(step: Step, side: 'input' | 'output', prices: PriceList): number[] {
  if (step.kind === 'twiddle') return twiddleLanes(step, prices).map(({ mask }) => mask);
  return laneMasks(step[side].lanes);
}

/** Steps can share a block only if their signatures are equal. */
function signatureOf(step: Step): string {
  switch (step.kind) {
    case 'butterfly':
    case 'exchange':
      return `${step.kind} ${step.input.time.indexOf(step.label)}`;
    case 'shared':
      return `shared ${step.timing.span} ${step.timing.quarterBit}`;
    case 'reorder':
      return `reorder ${step.input.lanes.filter((label) => step.output.lanes.includes(label)).length}`;
    case 'twiddle':
      return step.halves ? 'halving' : 'twiddle';
    default:
      return step.kind;
  }
}

/** The price of the lanes of a twiddle block that does all these steps. */
export function twiddlePrice(steps: readonly Step[], prices: PriceList): number {
  const ours = twiddleLanes(steps[0], prices);
  const theirs = twiddleLanes(steps[steps.length - 1], prices);
  return ours.reduce((sum, { needs: a }, lane) => {
    const b = theirs[lane].needs;
    const entries = steps.length * Math.max(a.entries, b.entries);
    return (
      sum +
      prices.ofLane({ rank: Math.max(a.rank, b.rank), entries, step: Math.min(a.step, b.step) })
    );
  }, 0);
}

/** Lets the steps of two chains share blocks, so that as few inputs as possible need a multiplexer. */
export function bind(chains: readonly Chain[], prices: PriceList): Binding {
  const [first, second = []] = chains.map(({ steps }) => steps);
  const partner = matchSteps(first, second, prices);
  const duties: Duty[] = first.map((step, i) => ({
    steps: chains.length === 1 ? [step] : [step, second[partner[i]]],
  }));
  const secondRoute = second.map((step, j) =>
    partner.includes(j) ? partner.indexOf(j) : duties.push({ steps: [undefined, step] }) - 1,
  );
  const routes = [upTo(first.length), secondRoute].slice(0, chains.length);

  const feeds = upTo(duties.length + 1).map(() => chains.map((): Feed | undefined => undefined));
  chains.forEach(({ steps, from, to }, chain) => {
    let [source, offered] = [-1, laneMasks(from.lanes)];
    const connect = (duty: number, wanted: readonly number[]): void => {
      feeds[duty][chain] = { source, lanes: wanted.map((mask) => offered.indexOf(mask)) };
    };
    steps.forEach((step, i) => {
      connect(routes[chain][i], lanesAt(step, 'input', prices));
      [source, offered] = [routes[chain][i], lanesAt(step, 'output', prices)];
    });
    connect(duties.length, laneMasks(to.lanes));
  });
  return { duties, routes, feeds };
}

/** Whether a block's input depends on the direction. */
export function isSwitched([a, b]: readonly (Feed | undefined)[]): boolean {
  if (!a || !b) return false;
  return a.source !== b.source || a.lanes.some((lane, i) => lane !== b.lanes[i]);
}

/** For each step of `first`, the index of the step of `second` that shares its block, or −1. */
function matchSteps(first: readonly Step[], second: readonly Step[], prices: PriceList): number[] {
  const partner = first.map(() => -1);
  const [ours, theirs] = [first.map(signatureOf), second.map(signatureOf)];
  const taken = new Set<number>();
  const isFree = (i: number, j: number): boolean =>
    partner[i] === -1 && ours[i] === theirs[j] && !taken.has(j);
  const multipliersIn = (step: Step): number =>
    step.kind === 'twiddle'
      ? twiddleLanes(step, prices).filter(({ needs }) => needs.rank === MULTIPLY).length
      : 0;
  const [ourCounts, theirCounts] = [first.map(multipliersIn), second.map(multipliersIn)];
  const isAlike = (i: number, j: number): boolean => ourCounts[i] === theirCounts[j];
  const pair = (i: number, j: number): void => {
    partner[i] = j;
    taken.add(j);
  };
  /** Neighbours of a matched pair need no multiplexer between them if they match too. */
  const match = (i: number, j: number): void => {
    pair(i, j);
    for (const side of [1, -1]) {
      if (isFree(i + side, j + side) && isAlike(i + side, j + side)) match(i + side, j + side);
    }
  };

  first.forEach((_, i) => {
    const j = theirs.indexOf(ours[i]);
    const isUnique =
      ours.indexOf(ours[i]) === ours.lastIndexOf(ours[i]) && j === theirs.lastIndexOf(ours[i]);
    if (isUnique && ours[i] !== 'twiddle' && isFree(i, j)) pair(i, j);
  });
  for (const [i, j] of [...partner].entries()) if (j >= 0) match(i, j);

  const alone = (step: Step): number =>
    step.kind === 'twiddle' ? twiddlePrice([step], prices) : 0;
  const [ourPrices, theirPrices] = [first.map(alone), second.map(alone)];
  const saving = (i: number, j: number): number => {
    if (ours[i] !== 'twiddle') return 1;
    const multiplexers = 1.5 * prices.width * 2 ** first[i].input.lanes.length;
    return (
      ourPrices[i] + theirPrices[j] - twiddlePrice([first[i], second[j]], prices) - multiplexers
    );
  };
  const dearestFirst = upTo(first.length).sort((a, b) => ourPrices[b] - ourPrices[a]);
  for (const mustBeAlike of [true, false]) {
    for (const i of dearestFirst) {
      if (partner[i] !== -1) continue;
      const options = upTo(second.length).filter(
        (j) => isFree(i, j) && (!mustBeAlike || isAlike(i, j)),
      );
      if (options.length === 0) continue;
      const j = minimumBy(options, (option) => -saving(i, option));
      if (saving(i, j) > 0) match(i, j);
    }
  }
  return partner;
}
