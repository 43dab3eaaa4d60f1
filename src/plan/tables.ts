import { twiddleWords } from './arith/multiplier-units.js';
import type { Table } from './block.js';
import { type Column, tableValues } from './factor.js';
import type { Parts } from './parts.js';
import { type Resources, total } from './resources.js';
import { upTo } from './search.js';
import { ramCost, romCost } from './storage.js';
import type { TwiddleMultiplier } from './workshop.js';

/** For each chain that uses a table: its column, and the labels that are in time there. */
export type Columns = readonly ((Column & { readonly time: readonly number[] }) | undefined)[];

export interface Encoding {
  readonly holds: Table['holds'];
  readonly width: number;
  /** Twiddles are stored times 2^radixBits. */
  readonly radixBits?: number;
  readonly encode: (value: bigint, q: bigint) => bigint;
}

const present = (columns: Columns): Column[] => columns.filter((column) => column !== undefined);

function addressBits(columns: Columns): number {
  return Math.max(...present(columns).map(({ labels }) => labels.length));
}

/** The words of a table for one prime. */
export function entriesOf(columns: Columns): number {
  return present(columns).length * 2 ** addressBits(columns);
}

export function twiddleEncoding(
  { slices, sliceBits, draft }: TwiddleMultiplier,
  bits: number,
): Encoding {
  const shape = { slices, sliceBits, radixBits: draft.radixBits };
  const encode = (value: bigint, q: bigint): bigint =>
    twiddleWords(value, q, shape).reduceRight(
      (packed, word) => (packed << BigInt(bits)) | BigInt.asUintN(bits, word),
      0n,
    );
  return { holds: 'twiddles', width: slices * bits, radixBits: draft.radixBits, encode };
}

export function planTable(parts: Parts, name: string, columns: Columns, encoding: Encoding): Table {
  const { holds, width, radixBits = 0, encode } = encoding;
  // Even a lone word gets one address bit, so that every table has the same ports.
  const bits = Math.max(addressBits(columns), entriesOf(columns) === 1 ? 1 : 0);
  const primes = holds === 'twiddles' ? parts.spec.primes.length : 1;
  const depth = primes * present(columns).length * 2 ** bits;
  const plain = present(columns).map(({ labels, factors, rotation }) => ({
    labels,
    factors,
    rotation,
  }));
  const contents = { addressBits: bits, radixBits, columns: plain };
  const loadable = holds === 'twiddles' && parts.workshop.loadable;
  return {
    name,
    holds,
    width,
    address: columns.map(
      (column) => column && upTo(bits).map((bit) => column.time.indexOf(column.labels[bit])),
    ),
    byDirection: present(columns).length > 1,
    byPrime: primes > 1,
    depth,
    inBlockRam: storageOf({ depth, width, loadable }).bram36 > 0,
    loadable,
    contents,
    wordsFor: (bases) =>
      tableValues(contents.columns, bits, bases).map((value) => encode(value, bases.q)),
  };
}

function storageOf({
  depth,
  width,
  loadable,
}: Pick<Table, 'depth' | 'width' | 'loadable'>): Resources {
  return loadable ? ramCost(depth, width, 2) : romCost(depth, width);
}

/** The read latency of a block's tables. */
export function tableLatency(parts: Parts, tables: readonly Table[]): number {
  const { brom } = parts.spec.delays;
  const { ramLatency } = parts.workshop.arithmetic.tuning;
  const latencies = tables.map(({ inBlockRam, loadable }) =>
    loadable ? (brom ?? parts.ramLatency(inBlockRam)) : (brom ?? (inBlockRam ? ramLatency : 1)),
  );
  return Math.max(0, ...latencies);
}

export function tableCost(table: Table, latency: number): Resources {
  const storage = storageOf(table);
  // A DSP block takes in the last register of a table that is made of LUTs.
  const absorbed = table.holds === 'twiddles' && !table.inBlockRam ? storage.ff / 2 : 0;
  return total([storage, { ff: table.width * (latency - 1) - absorbed }]);
}
