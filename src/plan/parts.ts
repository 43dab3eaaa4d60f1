import type { Spec } from '../config/spec.js';
import type { Skew } from './arith/datapath.js';
import { schedule } from './arith/schedule.js';
import type { Unit } from './arith/units.js';
import type { ArithmeticModule, FeedbackButterfly, Line } from './block.js';
import type { PriceList } from './price-list.js';
import { type Resources, total } from './resources.js';
import { delayCost, MAX_SHIFT_DEPTH, ramCost } from './storage.js';
import { chainBitsBehind, type Tuning } from './tuning.js';
import type { Workshop } from './workshop.js';

/** Limbs short enough for one cycle's adder, for words of `narrowest` to `widest` bits. */
export function limbsFor(
  tuning: Tuning,
  lutInputs: number,
  [narrowest, widest]: readonly [number, number],
  most = Infinity,
): Skew {
  const longest = chainBitsBehind(tuning, lutInputs) - 2;
  // The top limb has no carry to hand on, so it takes one bit more.
  const limbs = Math.min(Math.ceil((widest - 1) / longest), most);
  const even = Math.ceil((widest - 1) / limbs);
  return { limbs, limbBits: Math.min(even, Math.floor((narrowest - 1) / (limbs - 1))) };
}

/** The gated adders of an SDF butterfly have three inputs to each LUT. */
export const FEEDBACK_LUT_INPUTS = 3;

/** Hands out the pieces that blocks are made of, and keeps the list of arithmetic modules. */
export class Parts {
  readonly modules: ArithmeticModule[] = [];
  /** The product of two streams is divided by 2^radixBits. Its block sets this for those after it. */
  radixBits = 0;
  private readonly scheduled = new Map<Unit, Map<number, ArithmeticModule>>();
  private readonly stems = new Map<string, number>();

  constructor(
    readonly spec: Spec,
    readonly workshop: Workshop,
    readonly prices: PriceList,
    /** Whether the chain has a twiddle that takes out the product's Montgomery factor. */
    readonly hasRadix: boolean,
  ) {}

  /** `stem`, then `stem_2`, and so on. */
  uniqueName(stem: string): string {
    const count = (this.stems.get(stem) ?? 0) + 1;
    this.stems.set(stem, count);
    return count === 1 ? stem : `${stem}_${count}`;
  }

  module(unit: Unit, latency: number): ArithmeticModule {
    const byLatency = this.scheduled.get(unit) ?? new Map<number, ArithmeticModule>();
    this.scheduled.set(unit, byLatency);
    let module = byLatency.get(latency);
    if (!module) {
      const name = this.uniqueName(`mod_${unit.role}`);
      module = { name, purpose: unit.purpose, circuit: schedule(unit, latency) };
      byLatency.set(latency, module);
      this.modules.push(module);
    }
    return module;
  }

  ramLatency(inBlockRam: boolean): number {
    return this.spec.delays.bram ?? (inBlockRam ? this.workshop.arithmetic.tuning.ramLatency : 1);
  }

  /** A delay that feeds an adder, a mere multiplexer, or a register that counts as its last. */
  line(depth: number, width: number, feeds: 'adder' | 'multiplexer' | 'register'): Line {
    const { fifo = 1 } = this.spec.delays;
    const inBlockRam = ramCost(depth, width, 1).bram36 > 0;
    const ramFlops = Math.max(
      this.ramLatency(inBlockRam) + fifo - (feeds === 'register' ? 2 : 1),
      1,
    );
    if (depth - ramFlops > MAX_SHIFT_DEPTH) {
      return { depth, width, flops: ramFlops, storage: inBlockRam ? 'block-ram' : 'lut-ram' };
    }
    const isHidden = feeds === 'register' || (feeds === 'multiplexer' && !this.spec.delays.fifo);
    return { depth, width, flops: Math.min(fifo - Number(isHidden), depth), storage: 'shift' };
  }

  /** An SDF butterfly on words of `width` bits. */
  feedbackButterfly(span: number, width: number, limbs: Skew): FeedbackButterfly {
    const longestLimb = width + 1 - (limbs.limbs - 1) * limbs.limbBits;
    const spare = chainBitsBehind(this.workshop.arithmetic.tuning, FEEDBACK_LUT_INPUTS) - 4;
    const isTight = span > 3 && Math.max(longestLimb, limbs.limbBits + 1) >= spare;
    const feedFlop = span > MAX_SHIFT_DEPTH || isTight;
    const line = this.line(span - 1 - Number(feedFlop), width + 1, 'register');
    return { span, width, limbs, feedFlop, line };
  }
}

export const lineCost = ({ depth, width, flops }: Line): Resources =>
  delayCost(depth, width, flops);

export function feedbackCost({ width, feedFlop, line }: FeedbackButterfly): Resources {
  const bits = width + 1;
  return total([{ lut: 2 * bits, ff: (3 + Number(feedFlop)) * bits }, lineCost(line)]);
}
