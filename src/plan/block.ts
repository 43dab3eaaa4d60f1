import type { Skew } from './arith/datapath.js';
import type { Circuit } from './arith/schedule.js';
import type { Feed } from './binding.js';
import type { Step } from './chain.js';
import type { Bases, Column } from './factor.js';
import type { Reordering } from './reorder.js';
import type { Resources } from './resources.js';

/** The words that pass in one beat. Unsigned words are canonical; signed ones are any residue. */
export interface Stream {
  readonly lanes: number;
  readonly width: number;
  readonly signed: boolean;
}

export interface ArithmeticModule {
  readonly name: string;
  readonly purpose: string;
  readonly circuit: Circuit;
}

/** A delay with its storage chosen. */
export interface Line {
  readonly depth: number;
  readonly width: number;
  readonly storage: 'shift' | 'lut-ram' | 'block-ram';
  /** Registers behind the storage; a RAM's own read register is the first. */
  readonly flops: number;
}

/** What a table holds, for any prime. */
export interface TableContents {
  readonly addressBits: number;
  readonly radixBits: number;
  readonly columns: readonly Column[];
}

/** Constants addressed by {prime, direction, bits of the beat's number}. */
export interface Table {
  readonly name: string;
  readonly holds: 'twiddles' | 'codes';
  readonly width: number;
  /** For each chain: the bits of the beat's number that address it, lowest first; −1 is a zero. */
  readonly address: readonly (readonly number[] | undefined)[];
  readonly byDirection: boolean;
  readonly byPrime: boolean;
  readonly depth: number;
  readonly inBlockRam: boolean;
  readonly loadable: boolean;
  readonly contents: TableContents;
  /** The words for one prime. Nothing in a plan depends on them, so a loadable table can change. */
  readonly wordsFor: (bases: Bases) => bigint[];
}

export interface Instance {
  readonly name: string;
  readonly module: ArithmeticModule;
  /** The lane on each of the module's data ports. */
  readonly inputs: Readonly<Record<string, number>>;
  readonly outputs: Readonly<Record<string, number>>;
  readonly table?: Table;
}

export interface FeedbackButterfly {
  readonly span: number;
  readonly width: number;
  readonly limbs: Skew;
  /** A register between the subtractor and a storage that is slow to enter. */
  readonly feedFlop: boolean;
  readonly line: Line;
}

export type Hardware =
  | { readonly kind: 'units'; readonly instances: readonly Instance[] }
  | {
      readonly kind: 'feedback';
      readonly butterfly: FeedbackButterfly;
      /** Where streams are not skewed: the cycles from a whole word in to a whole word out. */
      readonly wholeWordLatency?: number;
    }
  | {
      readonly kind: 'exchange';
      readonly span: number;
      readonly before: Line;
      readonly after: Line;
    }
  | {
      readonly kind: 'shared';
      readonly multiplier: ArithmeticModule;
      readonly bypass: ArithmeticModule;
      readonly table: Table;
      /** Of the words that enter the multiplier. */
      readonly width: number;
      readonly padding: Line;
      readonly butterfly: FeedbackButterfly;
      /** Beats from the block's input to the multiplier's second input. */
      readonly loop: number;
      /** Frames must start a multiple of this many beats apart. */
      readonly alignment: number;
    }
  | {
      readonly kind: 'reorder';
      readonly variants: readonly (Reordering | undefined)[];
      readonly bankBits: number;
      readonly lag: number;
      readonly readLatency: number;
      readonly inBlockRam: boolean;
    }
  | { readonly kind: 'skew' | 'join' };

/** A block without its connections. */
export interface Body {
  /** The stem of its name. */
  readonly stem: string;
  /** What it is, in a few words. */
  readonly title: string;
  readonly hardware: Hardware;
  readonly tables: readonly Table[];
  readonly tableLatency: number;
  readonly latency: number;
  readonly resources: Resources;
}

export interface Block extends Body {
  readonly name: string;
  readonly steps: readonly (Step | undefined)[];
  readonly feeds: readonly (Feed | undefined)[];
  /** The direction picks its input. */
  readonly isSwitched: boolean;
  /** Cycles in that multiplexer; `latency` includes them. */
  readonly inputLatency: number;
  /** For each chain and each output lane, the index bits that are set in all its elements. */
  readonly outputLanes: readonly (readonly number[] | undefined)[];
  readonly input: Stream;
  readonly output: Stream;
}
