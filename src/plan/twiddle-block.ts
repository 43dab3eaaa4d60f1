import { shortestLatency } from './arith/schedule.js';
import { codeBits, logTwo, shiftCode, shiftSetOf } from './arith/shifter.js';
import { bypassUnit, scaleUnit, shiftUnit, type Unit } from './arith/units.js';
import { twiddleLanes } from './binding.js';
import type { Body, Table } from './block.js';
import type { StepOf } from './chain.js';
import { columnValues, type Factor, factorsInLane, labelsOf } from './factor.js';
import type { Growth } from './growth.js';
import type { Parts } from './parts.js';
import { total } from './resources.js';
import { upTo } from './search.js';
import {
  type Columns,
  type Encoding,
  entriesOf,
  planTable,
  tableCost,
  tableLatency,
  twiddleEncoding,
} from './tables.js';

/** The unit of one lane, and how its table is coded if it has one. */
interface LaneDesign {
  readonly unit: Unit;
  readonly encoding?: Encoding;
}

type Steps = readonly (StepOf<'twiddle'> | undefined)[];

/** Multiplies each lane by its twiddles, with the least hardware that they allow. */
export function twiddleBody(parts: Parts, steps: Steps, growth: Growth): Body {
  const halves = steps.some((step) => step?.halves);
  const name = parts.uniqueName(halves ? 'halving' : 'twiddles');
  const laneCount = 2 ** Math.max(...steps.map((step) => step?.input.lanes.length ?? 0));
  const tables = new Map<string, Table>();

  const lanes = upTo(laneCount).map((lane) => {
    const factors = steps.map(
      (step) =>
        step &&
        factorsInLane(step.factors, step.input, twiddleLanes(step, parts.prices)[lane].mask),
    );
    const columns = steps.map((step, chain) => step && columnOf(step, factors[chain] ?? []));
    const all = factors.flatMap((some) => some ?? []);
    const { unit, encoding } = designLane(parts, all, columns, growth, halves);
    if (!encoding) return { unit };
    // Lanes with the same twiddles, such as those of two operands, read one table.
    const key = JSON.stringify(factors);
    const tableName = `${name}_table${laneCount > 1 ? `_${tables.size}` : ''}`;
    const table = tables.get(key) ?? planTable(parts, tableName, columns, encoding);
    tables.set(key, table);
    return { unit, table };
  });

  const latency = Math.max(1, ...lanes.map(({ unit }) => shortestLatency(unit)));
  const instances = lanes.map(({ unit, table }, lane) => ({
    name: `lane${lane}`,
    module: parts.module(unit, latency),
    inputs: { x: lane },
    outputs: { y: lane },
    table,
  }));
  const readLatency = tableLatency(parts, [...tables.values()]);
  return {
    stem: name,
    title: describeUnits(lanes.map(({ unit }) => unit)),
    hardware: { kind: 'units', instances },
    tables: [...tables.values()],
    tableLatency: readLatency,
    latency,
    resources: total([
      ...instances.map(({ module }) => module.circuit.resources),
      ...[...tables.values()].map((table) => tableCost(table, readLatency)),
    ]),
  };
}

function columnOf({ input }: StepOf<'twiddle'>, factors: readonly Factor[]): Columns[number] {
  const labels = input.time.filter((label) => labelsOf(factors) & (1 << label));
  return { labels, factors, time: input.time };
}

function designLane(
  parts: Parts,
  factors: readonly Factor[],
  columns: Columns,
  { input, output }: Growth,
  halves: boolean,
): LaneDesign {
  const { workshop, spec } = parts;
  const { arithmetic } = workshop;
  if (factors.length === 0) {
    return {
      unit: workshop.unit(['bypass', input, output], () => bypassUnit(arithmetic, input, output)),
    };
  }
  if (factors.every(({ base }) => base === 'two')) {
    const options = {
      bits: -factors[0].exponent,
      optional: entriesOf(columns) > 1,
      latency: halves ? spec.delays.div2 : undefined,
    };
    const unit = workshop.unit(['scale', input, output, options], () =>
      scaleUnit(arithmetic, [input, output], options),
    );
    const encode = (value: bigint): bigint => (value === 1n ? 0n : 1n);
    return { unit, encoding: options.optional ? { holds: 'codes', width: 1, encode } : undefined };
  }

  const valuesOf = (): bigint[] =>
    columns.flatMap((column) =>
      column ? columnValues(column, { ...spec.primes[0], radixBits: parts.radixBits }) : [],
    );
  const general = (): LaneDesign => {
    if (entriesOf(columns) === 1 && arithmetic.modulus.source === 'fixed') {
      return { unit: workshop.constantMultiplier(input, output, valuesOf()[0]) };
    }
    const multiplier = workshop.twiddleMultiplier(
      input,
      output,
      entriesOf(columns) * spec.primes.length,
    );
    return {
      unit: multiplier.draft,
      encoding: twiddleEncoding(multiplier, arithmetic.modulus.bits),
    };
  };
  const isShift = factors.every((factor) => parts.prices.shiftOf(factor) !== undefined);
  return (isShift && shiftLane(parts, valuesOf(), { input, output })) || general();
}

function shiftLane(
  parts: Parts,
  values: readonly bigint[],
  { input, output }: Growth,
): LaneDesign | undefined {
  const { workshop } = parts;
  const { arithmetic, reduced } = workshop;
  const { powers } = parts.prices;
  if (!powers) return undefined;
  const exponentOf = (value: bigint): number =>
    logTwo(powers, value, arithmetic.modulus.largest) ?? 0;
  const set = shiftSetOf([...new Set(values)].map(exponentOf), powers.halfPeriod);
  const unit = workshop.unit(['shift', input, output, set], () =>
    shiftUnit(arithmetic, [input, reduced, output], set),
  );
  const encode = (value: bigint): bigint => shiftCode(set, exponentOf(value), powers.halfPeriod);
  const width = codeBits(set);
  return unit && { unit, encoding: width > 0 ? { holds: 'codes', width, encode } : undefined };
}

const NOUNS: Record<string, string> = {
  multiplier: 'multiplier',
  constant_multiplier: 'constant multiplier',
  shift: 'shifter',
  scale: 'divider by a power of two',
};

function describeUnits(units: readonly Unit[]): string {
  const counts = Object.entries(NOUNS).flatMap(([role, noun]) => {
    const count = units.filter((unit) => unit.role === role).length;
    return count === 0 ? [] : [`${count} ${count > 1 ? noun.replace(/(er)\b/, '$1s') : noun}`];
  });
  return counts.join(', ');
}
