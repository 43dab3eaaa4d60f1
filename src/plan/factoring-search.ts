import type { Direction, Spec } from '../config/spec.js';
import { hasPinnedArithmetic } from './arith/pins.js';
import { Factoring, type Placement } from './factoring.js';
import type { Flow, MovableFactor } from './flow.js';
import type { PriceList } from './price-list.js';
import { upTo } from './search.js';
import { sharingPatterns } from './sharing.js';

type Butterfly = 'ct' | 'gs';

const CYCLIC_OPS: Record<number, readonly [Butterfly, Butterfly]> = {
  1: ['ct', 'gs'],
  2: ['gs', 'ct'],
  3: ['ct', 'ct'],
  4: ['gs', 'gs'],
  5: ['ct', 'ct'],
  6: ['gs', 'gs'],
  7: ['ct', 'ct'],
  8: ['gs', 'gs'],
};
const NEGACYCLIC_AS_CYCLIC: Record<number, number> = { 1: 1, 2: 7, 3: 8 };

const cyclicOp = ({ op, ring }: Spec): number | undefined =>
  op !== undefined && ring === 'negacyclic' ? NEGACYCLIC_AS_CYCLIC[op] : op;

/** Ops 7 and 8 leave the forward pipeline as it is, and divide by N behind it. */
export const scalesLast = (spec: Spec): boolean => (cyclicOp(spec) ?? 0) >= 7;

export function pinnedButterfly(spec: Spec, direction: Direction): Butterfly | undefined {
  const op = cyclicOp(spec);
  if (op !== undefined) return CYCLIC_OPS[op][direction === 'forward' ? 0 : 1];
  if (spec.btfGs === undefined || direction !== (spec.directions[0] ?? 'forward')) return undefined;
  return spec.btfGs ? 'gs' : 'ct';
}

/** How many of the cheapest starting points get improved. */
const FINALISTS = 3;

/** Factorings worth considering for a flow, cheapest first. */
export function searchFactorings(spec: Spec, flow: Flow, prices: PriceList): Factoring[] {
  const pinned = pinnedButterfly(spec, flow.direction);
  if (pinned) return [new Factoring(flow, prices, pinnedPlacement(spec, flow, pinned))];

  const stages = flow.stageMoves.length;
  const byPrice = (a: Factoring, b: Factoring): number => a.price - b.price;
  const finalists = (seeds: readonly Factoring[]): Factoring[] =>
    seeds
      .filter((seed) => seed.price < Infinity)
      .toSorted(byPrice)
      .slice(0, FINALISTS)
      .map((seed) => seed.improve());
  const isTwisted = flow.factors.some((factor) => factor.stages.length === 1);
  const seeds = (placement: Placement): Factoring[] =>
    [placement, ...(isTwisted ? [twistingFirst(flow, placement)] : [])].map(
      (variant) => new Factoring(flow, prices, variant),
    );

  // The two textbook forms keep one shape in both directions, which can save multiplexers.
  const textbook = [0, stages].map((pivot) => new Factoring(flow, prices, meeting(flow, pivot)));
  for (const factoring of textbook) factoring.isTextbook = true;
  const meetings = [stages >> 1, (stages - 1) >> 1].flatMap((pivot) => seeds(meeting(flow, pivot)));
  const sizes = prices.powers
    ? [2, 3, 4, 5, 6]
    : spec.lanes === 2
      ? []
      : [2, Math.log2(spec.lanes)];
  const groups = [...new Set(sizes.filter((size) => size > 1))].flatMap((size) =>
    upTo(size).flatMap((offset) =>
      [true, false].flatMap((halves) => seeds(grouped(flow, size, offset, halves))),
    ),
  );
  const mayShare =
    spec.arch === 'sdf' &&
    !prices.powers &&
    spec.optimize !== 'latency' &&
    !hasPinnedArithmetic(spec);
  const shared = (mayShare ? sharingPatterns(stages) : []).map(
    (pairs) => new Factoring(flow, prices, () => undefined, pairs),
  );
  return [...textbook, ...finalists(meetings), ...finalists(groups), ...finalists(shared)].toSorted(
    byPrice,
  );
}

const after = (flow: Flow, stage: number): number => flow.stageMoves[stage] + 1;
const before = (flow: Flow, stage: number): number => flow.stageMoves[stage];
const outerSite = (flow: Flow): number => (flow.direction === 'forward' ? 0 : flow.moves.length);

function pinnedPlacement(spec: Spec, flow: Flow, butterfly: Butterfly): Placement {
  const merges = (butterfly === 'ct') === (flow.direction === 'forward') && !scalesLast(spec);
  return ({ stages }) => {
    if (stages.length === 0) return scalesLast(spec) ? flow.moves.length : undefined;
    if (stages.length === 1 && !merges) return outerSite(flow);
    return butterfly === 'gs' ? after(flow, stages[0]) : before(flow, stages[stages.length - 1]);
  };
}

/** Gentleman-Sande stages up to `pivot` and Cooley-Tukey stages from it: no table is long. */
function meeting(flow: Flow, pivot: number, [from, to] = [0, flow.stageMoves.length]): Placement {
  return ({ stages }) => {
    if (stages.length < 2) return undefined;
    const [a, b] = stages;
    const isEarly = b <= pivot || (a < pivot && a + b >= from + to);
    return isEarly ? after(flow, a) : before(flow, b);
  };
}

/** Radix 2^size: inside a group of stages all twiddles are roots of order 2^size at most. */
function grouped(flow: Flow, size: number, offset: number, halves: boolean): Placement {
  const count = flow.stageMoves.length;
  return (factor: MovableFactor) => {
    if (factor.stages.length < 2) return undefined;
    const [a, b] = factor.stages;
    const start = a - ((a + offset) % size);
    let [from, to] = [Math.max(start, 0), Math.min(start + size, count)];
    if (b >= to) return to === count - 1 ? before(flow, to) : after(flow, to - 1);
    if (!halves) return meeting(flow, (from + to) >> 1, [from, to])(factor);
    for (;;) {
      const cut = (from + to + 1) >> 1;
      if (b < cut) to = cut;
      else if (a >= cut) from = cut;
      else return to - cut === 1 && cut - from > 1 ? before(flow, cut) : after(flow, cut - 1);
    }
  };
}

/** Opens a multiplier on every lane at the coefficient end, which the whole twist can then join. */
function twistingFirst(flow: Flow, placement: Placement): Placement {
  const second = flow.direction === 'forward' ? 1 : flow.stageMoves.length - 2;
  return (factor) =>
    factor.stages.length === 1 && factor.stages[0] === second ? outerSite(flow) : placement(factor);
}

/** The same sites as `other`, for a flow that runs through the same stages, or back through them. */
export function following(
  other: Factoring,
  flow: Flow,
  prices: PriceList,
  backwards: boolean,
): Factoring {
  const [lastSite, lastStage] = [flow.moves.length, flow.stageMoves.length - 1];
  const siteFor = (site: number): number => (backwards ? lastSite - site : site);
  const known = new Map<string, number>();
  other.sites.forEach((factors, site) => {
    for (const { stages } of factors) {
      const here = backwards ? stages.map((stage) => lastStage - stage).reverse() : stages;
      known.set(here.join(), siteFor(site));
    }
  });
  const pairs = other.pairs.map((pair) => ({
    rotation: siteFor(pair.rotation),
    general: siteFor(pair.general),
  }));
  const placement: Placement = ({ stages, first, last }) => {
    const site = known.get(stages.join());
    return site !== undefined && site >= first && site <= last ? site : undefined;
  };
  return new Factoring(flow, prices, placement, pairs);
}
