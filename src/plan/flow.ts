import type { Direction, Spec } from '../config/spec.js';
import type { Factor } from './factor.js';
import { type Layout, streamLayout, withTopLane } from './layout.js';
import { upTo } from './search.js';

/** A step of the flow graph that is not a twiddle. */
export interface Move {
  readonly kind: 'butterfly' | 'exchange';
  /** The label transformed, or the one that an exchange brings from time to the lanes. */
  readonly label: number;
  readonly input: Layout;
  readonly output: Layout;
}

/** A factor with the sites at which it may be applied. Site i lies just before move i. */
export interface MovableFactor extends Factor {
  readonly first: number;
  readonly last: number;
  /** The stages whose labels it depends on, in order. */
  readonly stages: readonly number[];
}

/** One transform as a row of butterflies and exchanges, with its twiddles still to be placed. */
export interface Flow {
  readonly direction: Direction;
  readonly moves: readonly Move[];
  /** The layout at each site. */
  readonly sites: readonly Layout[];
  /** The index in `moves` of each stage's butterfly. */
  readonly stageMoves: readonly number[];
  readonly factors: readonly MovableFactor[];
}

export interface FlowOptions {
  readonly direction: Direction;
  /** Label j sits at bit logn − 1 − j of the position, not at bit j. */
  readonly reversed: boolean;
  /** Labels that ride along in the lanes, untouched. */
  readonly passengers: readonly number[];
  /** Factors common to all elements. */
  readonly constants: readonly Factor[];
}

export function planFlow(spec: Spec, options: FlowOptions): Flow {
  const { direction, reversed, passengers } = options;
  const { logn, lanes } = spec;
  const laneBits = Math.log2(lanes);
  const labelAt = reversed ? upTo(logn).reverse() : upTo(logn);
  // Working from the position's top bit down turns a split stream into a packed one, and back.
  const downward = (direction === 'forward') !== reversed;
  const start = streamLayout(labelAt, lanes, downward);
  const sites: Layout[] = [{ ...start, lanes: [...start.lanes, ...passengers] }];
  const moves: Move[] = [];
  const push = (move: Move): void => {
    moves.push(move);
    sites.push(move.output);
  };

  for (const position of downward ? upTo(logn).reverse() : upTo(logn)) {
    const label = labelAt[position];
    if (lanes > 1 && sites[moves.length].time.includes(label)) {
      const leaving = labelAt[downward ? position + laneBits : position - laneBits];
      const input = withTopLane(sites[moves.length], leaving);
      const time = input.time.map((other) => (other === label ? leaving : other));
      push({
        kind: 'exchange',
        label,
        input,
        output: { time, lanes: input.lanes.with(-1, label) },
      });
    }
    if (label < logn - spec.layers) continue;
    const layout = lanes > 1 ? withTopLane(sites[moves.length], label) : sites[moves.length];
    push({ kind: 'butterfly', label, input: layout, output: layout });
  }
  const stageMoves = upTo(moves.length).filter((i) => moves[i].kind === 'butterfly');
  return {
    direction,
    moves,
    sites,
    stageMoves,
    factors: factorsOf(spec, options, moves, stageMoves),
  };
}

/**
 * ω^(jk), written bit by bit, is a product with one factor for each pair of stages. Any site
 * between the two may apply it, and every known FFT is one such choice.
 */
function factorsOf(
  spec: Spec,
  { direction, constants }: FlowOptions,
  moves: readonly Move[],
  stageMoves: readonly number[],
): MovableFactor[] {
  const sign = direction === 'forward' ? 1 : -1;
  const isNegacyclic = spec.ring === 'negacyclic';
  const isTwisted = isNegacyclic || spec.primes.some(({ coset }) => coset !== 1n);
  const anywhere = { first: 0, last: moves.length };
  const factors: MovableFactor[] = [];
  stageMoves.forEach((move, stage) => {
    const { label } = moves[move];
    stageMoves.slice(0, stage).forEach((earlierMove, earlier) => {
      const distance = stage - earlier;
      factors.push({
        labels: (1 << label) | (1 << moves[earlierMove].label),
        base: 'root',
        exponent: sign * 2 ** (spec.layers - 1 - distance + Number(isNegacyclic)),
        first: earlierMove + 1,
        last: move,
        stages: [earlier, stage],
      });
    });
    if (!isTwisted) return;
    factors.push({
      labels: 1 << label,
      base: isNegacyclic ? 'root' : 'coset',
      exponent: sign * 2 ** (label - (spec.logn - spec.layers)),
      ...anywhere,
      ...(direction === 'forward' ? { last: move } : { first: move + 1 }),
      stages: [stage],
    });
  });
  return [...factors, ...constants.map((factor) => ({ ...factor, ...anywhere, stages: [] }))];
}
