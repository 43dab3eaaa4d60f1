import type { Spec } from '../config/spec.js';
import { InputError } from '../errors.js';
import { signedDigits } from '../field/bits.js';
import { ALIGNED } from './arith/datapath.js';
import { type Modulus, modulusOf, residueWidth } from './arith/modulus.js';
import { arithmeticPins, hasPinnedArithmetic } from './arith/pins.js';
import { isSparse, MOST_SPARSE_DIGITS } from './arith/recipe-search.js';
import { FEEDBACK_LUT_INPUTS, limbsFor } from './parts.js';
import { MULTIPLY, PriceList, SHIFT } from './price-list.js';
import { minimumBy } from './search.js';
import { tuningFor } from './tuning.js';
import { Workshop } from './workshop.js';

/** The arithmetic of a core, settled before its structure. */
export interface Setup {
  readonly workshop: Workshop;
  readonly prices: PriceList;
  /** The most that a value grows before it is narrowed. */
  readonly limit: number;
}

/** Butterflies that a value may pass in MDC without meeting a multiplier. */
const LAZY_STAGES = 2;
/** What one more bit in every word costs a stage, in LUTs. */
const PRICE_OF_A_BIT = 10;
const TYPICAL_TABLE = 64;
const MOST_TILES = 2000;

/** Weighs a cheaper reduction against the wider words that it leaves. */
export function chooseSetup(spec: Spec): Setup {
  const modulus = modulusOf(spec);
  refuseUnbuildable(spec, modulus);
  const tuning = tuningFor(spec.optimize);
  const pins = arithmeticPins(spec, modulus);
  const isSdf = spec.arch === 'sdf';
  // In wide words a bit or two are lost in the noise, and each trial takes long.
  const setups = (modulus.bits > 96 ? [2] : [0, 1, 2]).map((reduced): Setup => {
    const limit = reduced + (isSdf ? 1 : LAZY_STAGES);
    const widths = [residueWidth(modulus, 0), residueWidth(modulus, limit)] as const;
    const skew = hasPinnedArithmetic(spec)
      ? ALIGNED
      : limbsFor(tuning, isSdf ? FEEDBACK_LUT_INPUTS : 2, widths);
    const arithmetic = { modulus, tuning, skew, pins, dsp: spec.dsp, reducer: spec.reducer };
    const workshop = new Workshop(arithmetic, reduced, spec.twiddles === 'ram');
    return { workshop, prices: new PriceList(spec, workshop), limit };
  });
  return minimumBy(setups, ({ workshop, prices }) => {
    const typical = prices.powers
      ? { rank: SHIFT, entries: 4, step: prices.powers.halfPeriod / 4 }
      : { rank: MULTIPLY, entries: TYPICAL_TABLE, step: 1 };
    return prices.ofLane(typical) + PRICE_OF_A_BIT * workshop.reduced;
  });
}

/** Whether the product of two streams is by Montgomery rounds, whose factor a twiddle takes out. */
export function productLeavesRadix(spec: Spec, workshop: Workshop, limit: number): boolean {
  if (spec.function === 'transform') return false;
  // An inverse transform has tables for the factor to join; a lone product needs a multiplier more.
  return spec.function === 'multiply'
    ? !workshop.productFolds(limit, 0.2)
    : !workshop.productFolds(0, 0.8);
}

function refuseUnbuildable({ reducer, dsp }: Spec, { largest, bits }: Modulus): void {
  if (reducer === 'sparse' && !isSparse(largest)) {
    throw new InputError(
      `--type-red sparse needs a prime that is a sum of at most ${MOST_SPARSE_DIGITS} signed powers of two, ` +
        `and ${largest} has ${signedDigits(largest).length}. Give --type-red montgomery, or find a ` +
        'sparse prime with `proteus primes`.',
    );
  }
  const tiles = Math.ceil(bits / dsp.w) * Math.ceil(bits / dsp.h);
  if (tiles > MOST_TILES) {
    throw new InputError(
      `A ${bits}-bit product takes ${tiles} DSP blocks of ${dsp.w} × ${dsp.h} bits, and the limit ` +
        `is ${MOST_TILES}. Give larger --dsp-w and --dsp-h; 7-series blocks are 24 and 17.`,
    );
  }
}
