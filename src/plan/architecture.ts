import type { Direction, Spec } from '../config/spec.js';
import { sidesOf } from '../config/stream.js';
import { type Binding, bind, type Chain, isSwitched, twiddlePrice } from './binding.js';
import { betweenPorts, productSteps, type Step, transformSteps } from './chain.js';
import type { Factor } from './factor.js';
import type { Factoring } from './factoring.js';
import { following, pinnedButterfly, searchFactorings } from './factoring-search.js';
import { type Flow, planFlow } from './flow.js';
import { type Layout, OPERAND, portLayout, sameTiming } from './layout.js';
import { MULTIPLY, type PriceList } from './price-list.js';
import { minimumBy } from './search.js';
import { delayCost, ramCost } from './storage.js';
import { priceOf } from './tuning.js';

export interface ArchitectureOptions {
  readonly isSkewed: boolean;
  /** Whether the product of two streams leaves a Montgomery factor, which a twiddle must take out. */
  readonly hasRadix: boolean;
}

/** How many factorings of each direction are tried against those of the other. */
const PAIRED_CANDIDATES = 6;

/** Chooses flows and factorings, and binds them to blocks. */
export function chooseArchitecture(
  spec: Spec,
  prices: PriceList,
  options: ArchitectureOptions,
): Binding {
  if (spec.function !== 'transform') return bind([productChain(spec, prices, options)], prices);

  const chains = new Map<Factoring, Chain>();
  const chainOf = (factoring: Factoring): Chain => {
    const [from, to] = portsOf(spec, factoring.flow.direction);
    const chain = chains.get(factoring) ?? {
      steps: betweenPorts(transformSteps(spec, factoring, prices), from, to, options.isSkewed),
      from,
      to,
    };
    chains.set(factoring, chain);
    return chain;
  };
  const [first, second] = spec.directions.map((direction) =>
    flowsFor(spec, direction).map((flow) => ({
      flow,
      found: searchFactorings(spec, flow, prices),
    })),
  );
  const candidates = first.flatMap((ours) => {
    if (!second) return ours.found.map((factoring) => [factoring]);
    return second.flatMap((theirs) => pairings(spec, ours.found, theirs.found, prices));
  });
  const bindings = candidates.map((factorings) => bind(factorings.map(chainOf), prices));
  return minimumBy(bindings, (binding) => estimate(spec, binding, prices));
}

/** Each factoring with the best of the other direction, and with its own image in that direction. */
function pairings(
  spec: Spec,
  forward: readonly Factoring[],
  inverse: readonly Factoring[],
  prices: PriceList,
): Factoring[][] {
  const [ourFlow, theirFlow] = [forward[0].flow, inverse[0].flow];
  const shortlist = (all: readonly Factoring[]): Factoring[] =>
    all.filter((factoring, i) => i < PAIRED_CANDIDATES || factoring.isTextbook);
  const pairs = shortlist(forward).flatMap((a) => shortlist(inverse).map((b) => [a, b]));
  if (pinnedButterfly(spec, 'inverse')) return pairs;
  const isParallel = ourFlow.stageMoves.every(
    (move, stage) => move === theirFlow.stageMoves[stage],
  );
  const spanOf = ({ moves }: Flow): number[] =>
    moves.map(({ input, label }) => input.time.indexOf(label));
  const isSameWay = isParallel && spanOf(ourFlow).join() === spanOf(theirFlow).join();
  const images = forward.map((a) => [a, following(a, theirFlow, prices, !isSameWay)]);
  return [...images.filter(([, image]) => image.price < Infinity), ...pairs];
}

function portsOf(spec: Spec, direction: Direction): [Layout, Layout] {
  const { input, output } = sidesOf(spec, direction);
  return direction === 'forward'
    ? [portLayout(spec, 'coefficients', input), portLayout(spec, 'spectrum', output)]
    : [portLayout(spec, 'spectrum', input), portLayout(spec, 'coefficients', output)];
}

function inverseScale(spec: Spec): Factor[] {
  return spec.delays.div2 === undefined ? [{ labels: 0, base: 'two', exponent: -spec.layers }] : [];
}

/** The flows of a direction that need the fewest reorderings at its ports. */
function flowsFor(spec: Spec, direction: Direction): Flow[] {
  const [from, to] = portsOf(spec, direction);
  const constants = direction === 'inverse' ? inverseScale(spec) : [];
  const flows = [false, true].map((reversed) =>
    planFlow(spec, { direction, reversed, passengers: [], constants }),
  );
  const reorderings = ({ sites }: Flow): number =>
    Number(!sameTiming(from, sites[0])) + Number(!sameTiming(sites[sites.length - 1], to));
  return flows.filter((flow) => reorderings(flow) === Math.min(...flows.map(reorderings)));
}

function productChain(
  spec: Spec,
  prices: PriceList,
  { isSkewed, hasRadix }: ArchitectureOptions,
): Chain {
  const radix: Factor[] = hasRadix ? [{ labels: 0, base: 'radix', exponent: 1 }] : [];
  const domain = spec.function === 'multiply' ? 'coefficients' : 'spectrum';
  const to = portLayout(spec, domain, sidesOf(spec).input);
  const from = { ...to, lanes: [...to.lanes, OPERAND] };
  const transform = (direction: Direction, passengers: number[], constants: Factor[]): Step[] => {
    const flow = planFlow(spec, { direction, reversed: false, passengers, constants });
    return transformSteps(spec, searchFactorings(spec, flow, prices)[0], prices);
  };
  let steps: Step[];
  if (spec.function === 'multiply') {
    const forward = transform('forward', [OPERAND], []);
    const inverse = transform('inverse', [], [...radix, ...inverseScale(spec)]);
    steps = [...forward, ...productSteps(spec, forward[forward.length - 1].output), ...inverse];
  } else {
    steps = productSteps(spec, from);
    if (hasRadix) steps.push({ kind: 'twiddle', factors: radix, input: to, output: to });
  }
  return { steps: betweenPorts(steps, from, to, isSkewed), from, to };
}

/** The price of what differs between bindings: twiddles, multiplexers, and unshared storage. */
function estimate(spec: Spec, { duties, feeds }: Binding, prices: PriceList): number {
  const { width } = prices;
  const multiplexers = feeds.filter(isSwitched).length * spec.lanes * width * 1.4;
  return duties.reduce((sum, duty) => {
    const steps = duty.steps.filter((step) => step !== undefined);
    const [step] = steps;
    const delay = (depth: number): number => priceOf(delayCost(depth, width * spec.lanes, 1));
    switch (step.kind) {
      case 'twiddle':
        return sum + twiddlePrice(steps, prices);
      case 'shared':
        return (
          sum +
          sharedPrice(steps, prices) +
          delay(step.timing.span) +
          delay(2 ** step.timing.quarterBit)
        );
      case 'butterfly':
      case 'exchange': {
        const bit = step.input.time.indexOf(step.label);
        return sum + 3 * width * spec.lanes + (bit < 0 ? 0 : delay(2 ** bit));
      }
      case 'reorder':
        return sum + priceOf(ramCost(2 ** step.input.time.length, width * spec.lanes, 2));
      default:
        return sum;
    }
  }, multiplexers);
}

function sharedPrice(steps: readonly Step[], prices: PriceList): number {
  const entries = steps.map((step) => {
    const factors = 'factors' in step ? step.factors : [];
    return prices.needsOf(factors, -1, 0).entries;
  });
  const needs = { rank: MULTIPLY, entries: steps.length * Math.max(8, ...entries), step: 1 };
  return prices.ofLane(needs) + 11 * prices.width;
}
