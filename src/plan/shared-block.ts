import { residueWidth } from './arith/modulus.js';
import { shortestLatency } from './arith/schedule.js';
import { bypassUnit } from './arith/units.js';
import type { Body } from './block.js';
import type { StepOf } from './chain.js';
import { labelsOf } from './factor.js';
import type { Growth } from './growth.js';
import { feedbackCost, lineCost, type Parts } from './parts.js';
import { times, total } from './resources.js';
import { loopAround } from './sharing.js';
import {
  type Columns,
  entriesOf,
  planTable,
  tableCost,
  tableLatency,
  twiddleEncoding,
} from './tables.js';

/** The registers of the two swaps around the multiplier, and of the butterfly. */
const LOOP_REGISTERS = 3;
/** The counters beyond those of any block, and the table's address. */
const CONTROL = { lut: 40, ff: 60 };

/** An SDF butterfly with one multiplier for the twiddles on both its sides. */
export function sharedBody(
  parts: Parts,
  steps: readonly (StepOf<'shared'> | undefined)[],
  growth: Growth,
): Body {
  const { workshop, spec } = parts;
  const { arithmetic, reduced } = workshop;
  const [{ timing, input }] = steps.filter((step) => step !== undefined);
  const lanes = 2 ** input.lanes.length;
  const stem = parts.uniqueName(`shared_span${timing.span}`);
  const from = Math.max(growth.input, reduced + 1);
  const columns = steps.map((step) => step && columnOf(step));
  const design = workshop.twiddleMultiplier(from, reduced, entriesOf(columns) * spec.primes.length);
  const table = planTable(
    parts,
    `${stem}_table`,
    columns,
    twiddleEncoding(design, arithmetic.modulus.bits),
  );
  const narrowing = workshop.unit(['bypass', from, reduced], () =>
    bypassUnit(arithmetic, from, reduced),
  );
  const unitLatency = Math.max(shortestLatency(design.draft), shortestLatency(narrowing));
  const [multiplier, bypass] = [design.draft, narrowing].map((unit) =>
    parts.module(unit, unitLatency),
  );

  const loop = loopAround(timing, unitLatency + LOOP_REGISTERS);
  const [width, narrow] = [from, reduced].map((some) => residueWidth(arithmetic.modulus, some));
  const padding = parts.line(
    loop - timing.span - unitLatency - (LOOP_REGISTERS - 1),
    lanes * narrow,
    'adder',
  );
  const butterfly = parts.feedbackButterfly(timing.span, narrow, arithmetic.skew);
  const alignment = loop === timing.loop ? 1 : 4 * 2 ** timing.quarterBit;
  const readLatency = tableLatency(parts, [table]);
  const swaps = { lut: 2 * (width + narrow), ff: 2 * width + narrow };
  const perLane = total([
    multiplier.circuit.resources,
    bypass.circuit.resources,
    feedbackCost(butterfly),
    swaps,
  ]);
  return {
    stem,
    title: `butterfly of span ${timing.span}, ${lanes === 1 ? '1 multiplier' : `${lanes} multipliers`} for both its sides`,
    hardware: {
      kind: 'shared',
      multiplier,
      bypass,
      table,
      width,
      padding,
      butterfly,
      loop,
      alignment,
    },
    tables: [table],
    tableLatency: readLatency,
    latency: loop + unitLatency + 2,
    resources: total([
      times(lanes, perLane),
      tableCost(table, readLatency),
      lineCost(padding),
      CONTROL,
    ]),
  };
}

/**
 * The general twiddles, addressed by {other bits, quarter}. In quarter 0 they are all 1, so that
 * quarter of entry 1 holds the rotation instead: its address is `ROTATION_ENTRY`.
 */
function columnOf({
  input,
  factors,
  label,
  outerLabel,
  rotation,
}: StepOf<'shared'>): Columns[number] {
  const quarter = input.time.filter((other) => other === label || other === outerLabel);
  const others = input.time.filter(
    (other) => labelsOf(factors) & (1 << other) && !quarter.includes(other),
  );
  const spare = others.length > 0 ? [] : [UNUSED_LABEL];
  const labels = [...quarter, ...others, ...spare];
  return { labels, factors, rotation, time: input.time };
}

/** No factor has it, and no bit of time. */
const UNUSED_LABEL = 30;
