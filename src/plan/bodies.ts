import { beatsPerFrame } from '../config/stream.js';
import { residueWidth } from './arith/modulus.js';
import { hasPinnedArithmetic } from './arith/pins.js';
import { shortestLatency } from './arith/schedule.js';
import { butterflyUnit, canonicalUnit, type Unit } from './arith/units.js';
import type { Body, Instance } from './block.js';
import type { Step, StepOf } from './chain.js';
import type { Growth } from './growth.js';
import { FEEDBACK_LUT_INPUTS, feedbackCost, limbsFor, lineCost, type Parts } from './parts.js';
import { planReordering } from './reorder.js';
import { NOTHING, times, total } from './resources.js';
import { upTo } from './search.js';
import { sharedBody } from './shared-block.js';
import { ramCost, shiftCost } from './storage.js';
import { twiddleBody } from './twiddle-block.js';

const NO_TABLES = { tables: [], tableLatency: 0 } as const;

/** The hardware for the steps that share a block. */
export function bodyFor(parts: Parts, steps: readonly (Step | undefined)[], growth: Growth): Body {
  const [step] = steps.filter((some) => some !== undefined);
  const lanes = 2 ** step.input.lanes.length;
  switch (step.kind) {
    case 'twiddle':
      return twiddleBody(parts, steps as (StepOf<'twiddle'> | undefined)[], growth);
    case 'shared':
      return sharedBody(parts, steps as (StepOf<'shared'> | undefined)[], growth);
    case 'reorder':
      return reorderBody(parts, steps, lanes);
    case 'exchange':
      return exchangeBody(parts, spanOf(step), lanes, growth.input);
    case 'butterfly':
      return step.input.time.includes(step.label)
        ? feedbackBody(parts, spanOf(step), lanes, growth.input)
        : laneButterflyBody(parts, lanes, growth.input, true);
    case 'sum':
      return laneButterflyBody(parts, lanes, growth.input, false);
    case 'product':
      return productBody(parts, step, growth.input);
    case 'canonical':
      return canonicalBody(parts, lanes, growth.input);
    case 'skew':
      return skewBody(parts, lanes);
  }
}

const spanOf = ({ input, label }: StepOf<'butterfly' | 'exchange'>): number =>
  2 ** input.time.indexOf(label);

type Wiring = Pick<Instance, 'name' | 'inputs' | 'outputs'> & { readonly unit: Unit };

function unitsBody(parts: Parts, stem: string, title: string, wirings: readonly Wiring[]): Body {
  const latency = Math.max(...wirings.map(({ unit }) => shortestLatency(unit)));
  const instances = wirings.map(({ unit, ...wiring }) => ({
    ...wiring,
    module: parts.module(unit, latency),
  }));
  const resources = total(instances.map(({ module }) => module.circuit.resources));
  const hardware = { kind: 'units', instances } as const;
  return { ...NO_TABLES, stem: parts.uniqueName(stem), title, hardware, latency, resources };
}

const counted = (count: number, one: string, many: string): string =>
  `${count} ${count === 1 ? one : many}`;

function laneButterflyBody(parts: Parts, lanes: number, growth: number, difference: boolean): Body {
  const options = { difference, latency: parts.spec.delays.add };
  const unit = parts.workshop.unit(['butterfly', growth, options], () =>
    butterflyUnit(parts.workshop.arithmetic, growth, options),
  );
  const half = lanes / 2;
  const wirings = upTo(half).map((pair) => ({
    name: `pair${pair}`,
    unit,
    inputs: { a: pair, b: half + pair },
    outputs: { sum: pair, ...(difference && { difference: half + pair }) },
  }));
  return difference
    ? unitsBody(
        parts,
        'butterfly',
        `${counted(half, 'butterfly', 'butterflies')} across lanes`,
        wirings,
      )
    : unitsBody(parts, 'sum', counted(half, 'adder', 'adders'), wirings);
}

function canonicalBody(parts: Parts, lanes: number, growth: number): Body {
  const unit = canonicalUnit(parts.workshop.arithmetic, growth);
  const wirings = upTo(lanes).map((lane) => ({
    name: `lane${lane}`,
    unit,
    inputs: { x: lane },
    outputs: { y: lane },
  }));
  return unitsBody(parts, 'canonical', 'reduction into [0, q)', wirings);
}

function productBody(parts: Parts, { input, output }: Step, growth: number): Body {
  const half = 2 ** (input.lanes.length - 1);
  const isPairwise = output.lanes.length === input.lanes.length;
  const isSerial = isPairwise && input.time.includes(0);
  // With the members of a pair side by side, this lane bit tells them apart.
  const odd = isPairwise && !isSerial ? 1 << input.lanes.indexOf(0) : 0;
  const wirings = upTo(2 ** output.lanes.length).map((out) => {
    const [lane, isSecond] = [out % half, out >= half];
    const unit = parts.workshop.product(
      growth,
      !parts.hasRadix,
      isSerial ? (isSecond ? 'odd' : 'even') : undefined,
    );
    parts.radixBits = unit.radixBits;
    const inputs = isSecond
      ? { a: lane | odd, b: half + (lane ^ odd) }
      : { a: lane & ~odd, b: half + lane };
    return { name: `lane${out}`, unit, inputs, outputs: { y: out } };
  });
  const body = unitsBody(
    parts,
    'product',
    `${counted(wirings.length, 'multiplier', 'multipliers')} of the two operands`,
    wirings,
  );
  return { ...body, latency: body.latency + Number(isSerial) };
}

function feedbackBody(parts: Parts, span: number, lanes: number, growth: number): Body {
  const { modulus, tuning, skew } = parts.workshop.arithmetic;
  const { add } = parts.spec.delays;
  const width = residueWidth(modulus, growth);
  const isSkewed = !hasPinnedArithmetic(parts.spec);
  const limbs = isSkewed ? skew : limbsFor(tuning, FEEDBACK_LUT_INPUTS, [width, width + 1], add);
  const butterfly = parts.feedbackButterfly(span, width, limbs);
  const adder = isSkewed ? 1 : (add ?? limbs.limbs);
  return {
    ...NO_TABLES,
    stem: parts.uniqueName(`butterfly_span${span}`),
    title: `butterfly of span ${span}`,
    hardware: { kind: 'feedback', butterfly, wholeWordLatency: adder > 1 ? adder : undefined },
    latency: span + adder,
    resources: times(lanes, total([feedbackCost(butterfly), shiftCost(adder - 1, width, 1)])),
  };
}

function exchangeBody(parts: Parts, span: number, lanes: number, growth: number): Body {
  const half = (lanes / 2) * residueWidth(parts.workshop.arithmetic.modulus, growth);
  const [before, after] = [
    parts.line(span, half, 'multiplexer'),
    parts.line(span + 1, half, 'adder'),
  ];
  return {
    ...NO_TABLES,
    stem: parts.uniqueName(`exchange_span${span}`),
    title: `commutator of span ${span}`,
    hardware: { kind: 'exchange', span, before, after },
    latency: span + 1,
    resources: total([lineCost(before), lineCost(after), { lut: 2 * half, ff: half }]),
  };
}

function reorderBody(parts: Parts, steps: readonly (Step | undefined)[], lanes: number): Body {
  const variants = steps.map((step) => step && planReordering(step.input, step.output));
  const present = variants.filter((variant) => variant !== undefined);
  const bankBits = present[0].writeBankBits.length;
  const lag = Math.max(...present.map((variant) => variant.lag));
  const beats = beatsPerFrame(parts.spec);
  const width = lanes * parts.workshop.arithmetic.modulus.bits;
  const bank = ramCost(beats, width >> bankBits, 2);
  const inBlockRam = bank.bram36 > 0;
  const readLatency = parts.ramLatency(inBlockRam);
  const addressing = 2 * Math.log2(beats) * (2 ** bankBits + present[0].maps.length / 3);
  const swaps = {
    lut: 2 * width * Math.ceil(bankBits / 2),
    ff: width * (readLatency + Number(bankBits > 0)),
  };
  return {
    ...NO_TABLES,
    stem: parts.uniqueName('reorder'),
    title: 'reordering in one frame of memory',
    hardware: { kind: 'reorder', variants, bankBits, lag, readLatency, inBlockRam },
    latency: lag + 1 + readLatency + Number(bankBits > 0),
    resources: total([times(2 ** bankBits, bank), swaps, { lut: addressing, ff: addressing }]),
  };
}

function skewBody(parts: Parts, lanes: number): Body {
  const { limbs, limbBits } = parts.workshop.arithmetic.skew;
  const resources = total(upTo(limbs).map((limb) => shiftCost(limb, lanes * limbBits, 1)));
  const title = `staggers words into ${limbs} limbs`;
  return { ...NO_TABLES, stem: 'skew', title, hardware: { kind: 'skew' }, latency: 0, resources };
}

/** Where the chains end in different blocks, this one brings them together. */
export const JOIN: Body = {
  ...NO_TABLES,
  stem: 'result',
  title: 'picks the output of the direction',
  hardware: { kind: 'join' },
  latency: 0,
  resources: NOTHING,
};
