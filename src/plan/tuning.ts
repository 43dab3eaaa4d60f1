import type { Goal } from '../config/spec.js';
import { areaOf, type Resources } from './resources.js';

/** What a goal asks of every block. */
export interface Tuning {
  /** The longest carry chain in one cycle, behind a two-input LUT. */
  readonly chainBits: number;
  /** What one cycle of a multiplier's latency is worth, in LUTs per bit of q. */
  readonly cycleWeight: number;
  /** Cycles to read a block RAM. */
  readonly ramLatency: number;
  /** Whether a register follows the multiplexer that picks a block's input by direction. */
  readonly registersSwitches: boolean;
}

// A 44-bit carry chain takes as long as a block RAM's output, which no pipelining shortens.
const TUNINGS: Record<Goal, Tuning> = {
  balanced: { chainBits: 44, cycleWeight: 0.05, ramLatency: 2, registersSwitches: true },
  area: { chainBits: 144, cycleWeight: 0, ramLatency: 1, registersSwitches: false },
  clock: { chainBits: 24, cycleWeight: 0.05, ramLatency: 3, registersSwitches: true },
  latency: { chainBits: 144, cycleWeight: 8, ramLatency: 1, registersSwitches: false },
};

export function tuningFor(goal: Goal): Tuning {
  return TUNINGS[goal];
}

/** The longest carry chain that fits the cycle behind a LUT of so many inputs. */
export function chainBitsBehind(tuning: Tuning, lutInputs: number): number {
  const slowerBy = lutInputs <= 2 ? 0 : lutInputs === 3 ? 8 : lutInputs === 4 ? 12 : 16;
  return Math.max(tuning.chainBits - slowerBy, 16);
}

/** A chip runs out of DSP blocks first, so the planner counts one a little above its area. */
export const DSP_PREMIUM = 25;

/** The figure that the planner minimises. */
export function priceOf(resources: Resources): number {
  return areaOf(resources) + DSP_PREMIUM * resources.dsp;
}
