import type { Spec } from '../../spec/spec.js';
import { primeBitsOf } from '../../spec/stream.js';
import { upTo } from '../../util/search.js';
import type { Allocation } from '../1-allocation/allocation.js';
import type { TwiddleCosts } from '../1-allocation/twiddle-costs.js';
import { QUICK_BITS } from '../1-allocation/unit-library.js';
import type { Dataflow } from '../2-dataflow/dataflow.js';
import { laneMasks } from '../indexing/layout.js';
import type { Binding, BoundBlock, Connection } from './bound-blocks.js';
import { estimate } from './estimate.js';
import { lanesAt } from './lanes.js';
import { matchSteps } from './matching.js';

/** Bindings that the estimate cannot tell apart are built in full, where units are quick to design. */
const FINALISTS = { count: 4, margin: 1.03 };

/** Binds each candidate's steps to blocks, and keeps those that may be the cheapest. */
export function bind(
  spec: Spec,
  candidates: readonly (readonly Dataflow[])[],
  { costs }: Allocation,
): Binding[] {
  const bindings = candidates.map((modes) => bindModes(modes, costs));
  const byPrice = new Map(
    bindings.toReversed().map((binding) => [estimate(spec, binding, costs), binding]),
  );
  const prices = [...byPrice.keys()].sort((a, b) => a - b);
  return prices
    .slice(0, primeBitsOf(spec) <= QUICK_BITS ? FINALISTS.count : 1)
    .filter((price) => price <= FINALISTS.margin * prices[0])
    .map((price) => byPrice.get(price) as Binding);
}

/** Lets the steps of two modes share blocks, so that as few inputs as possible need a multiplexer. */
function bindModes(modes: readonly Dataflow[], costs: TwiddleCosts): Binding {
  const [first, second = []] = modes.map(({ steps }) => steps);
  const partner = matchSteps(first, second, costs);
  const blocks: BoundBlock[] = first.map((step, i) => ({
    steps: modes.length === 1 ? [step] : [step, second[partner[i]]],
  }));
  const secondRoute = second.map((step, j) =>
    partner.includes(j) ? partner.indexOf(j) : blocks.push({ steps: [undefined, step] }) - 1,
  );
  const routes = [upTo(first.length), secondRoute].slice(0, modes.length);

  const connections = upTo(blocks.length + 1).map(() =>
    modes.map((): Connection | undefined => undefined),
  );
  modes.forEach(({ steps, from, to }, mode) => {
    let [source, offered] = [-1, laneMasks(from.lanes)];
    const connect = (block: number, wanted: readonly number[]): void => {
      connections[block][mode] = { source, lanes: wanted.map((mask) => offered.indexOf(mask)) };
    };
    steps.forEach((step, i) => {
      connect(routes[mode][i], lanesAt(step, 'input', costs));
      [source, offered] = [routes[mode][i], lanesAt(step, 'output', costs)];
    });
    connect(blocks.length, laneMasks(to.lanes));
  });
  return { blocks, routes, connections };
}
