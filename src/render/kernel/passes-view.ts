import type { Ref } from '../../plan/arithmetic/datapath/circuit.js';
import type { Reordering } from '../../plan/indexing/reordering.js';
import { rereadsOutOfRange } from '../../plan/kernel/core-spec.js';
import type { Wire } from '../../plan/kernel/exponents.js';
import type { KernelPlan } from '../../plan/kernel/kernel.js';
import type { Pass } from '../../plan/kernel/passes.js';
import type { Tile } from '../../plan/kernel/tiles.js';
import type { Spec } from '../../spec/spec.js';
import { exponentBitsOf, operandsOf, userBitsOf } from '../../spec/stream.js';
import { upTo } from '../../util/search.js';
import { extentsOf, refs, resized } from '../bits.js';
import { constantBits, lookupView } from '../lookup.js';
import { counterBits } from '../part-views.js';
import type { KernelSizes } from './sizes.js';
import { bitsFor } from './sizes.js';

type Setting = readonly [name: string, option: (pass: Pass) => readonly Ref[]];

const FRAME_BITS = 32;
const flag = (isSet: boolean): Ref[] => [isSet ? 1 : 0];
/** The bits of a frame's number that change inside one burst. */
const spannedBits = ({ burstsLog }: Pass): number => Math.max(0, -burstsLog);

function addressSettings(sizes: KernelSizes): Setting[] {
  const { addressBits, burstBeats } = sizes;
  const offset = (side: 'read' | 'write', pass: Pass): Ref[] => {
    const { buffer, half, order } = pass[side];
    const frame =
      buffer === 'scratch' ? [half] : refs(`${side}_frame`, FRAME_BITS).slice(spannedBits(pass));
    return resized([...counterBits(`${side}_index`, order), ...frame], addressBits, false);
  };
  const buffer = (name: string): Ref[] =>
    refs(name === 'source' && sizes.twoOperands ? 'operand_buffer' : name, addressBits);
  const finalLength = (pass: Pass): Ref[] => {
    const inFrame = upTo(Math.log2(burstBeats) - spannedBits(pass)).map((): Ref => 1);
    return resized([...inFrame, ...refs('last_frame', spannedBits(pass))], 4, false);
  };
  return [
    ['is_only_pass', ({ count }) => flag(count === 1)],
    ['is_last_pass', ({ index, count }) => flag(index === count - 1)],
    [
      'last_index',
      ({ burstsLog }) => constantBits(2 ** Math.max(0, burstsLog) - 1, sizes.indexBits),
    ],
    ['frame_span', (pass) => constantBits(2 ** spannedBits(pass) - 1, 4)],
    ['final_length', finalLength],
    ...(['read', 'write'] as const).flatMap((side): Setting[] => [
      [`${side}_buffer`, (pass) => buffer(pass[side].buffer)],
      [`${side}_offset`, (pass) => offset(side, pass)],
    ]),
  ];
}

function tileSettings(name: 'gather' | 'scatter', tile: Tile | undefined): Setting[] {
  if (!tile) return [];
  const { beatBits, bankBits, laneOrders } = tile;
  const indices = (bits: readonly number[]): Ref[] =>
    bits.flatMap((bit) => constantBits(bit < 0 ? beatBits : bit, bitsFor(beatBits + 1)));
  const keys = (bits: readonly number[]): Ref[] =>
    indices(bankBits > 0 ? bits.slice(-bankBits) : [-1]);
  const destinations = ({ origin }: Reordering): number[] =>
    upTo(beatBits).map((bit) => (bit < origin.length ? origin.indexOf(bit) : bit));
  const laneOrder = ({ laneSources }: Reordering): Ref[] =>
    constantBits(
      laneOrders.findIndex((order) => `${order}` === `${laneSources}`),
      bitsFor(laneOrders.length),
    );
  return [
    [`${name}_destinations`, (pass) => indices(destinations(pass[name]))],
    [`${name}_write_keys`, (pass) => keys(pass[name].writeBankBits)],
    [`${name}_read_keys`, (pass) => keys(pass[name].readBankBits)],
    [`${name}_lag`, (pass) => constantBits(pass[name].lag, beatBits)],
    ...(laneOrders.length > 1
      ? [[`${name}_lane_order`, (pass) => laneOrder(pass[name])] as Setting]
      : []),
  ];
}

function exponentSettings({ spec, core }: KernelPlan): Setting[] {
  const bits = exponentBitsOf(core.spec);
  if (bits === 0) return [];
  const wires = (some: readonly Wire[] = []): Ref[] =>
    some.map((wire) => (typeof wire === 'number' ? wire : { name: 'beat', index: wire.bit }));
  const beatBits = ({ digit }: Pass): number => digit.bits - Math.log2(spec.lanes);
  const stride = (pass: Pass): Ref[] =>
    resized([...constantBits(0, beatBits(pass)), ...refs('step', bits)], bits, false);
  return [
    ['frame_beat', (pass) => refs('beat', beatBits(pass))],
    ...(['step', 'offset'] as const).flatMap((term) =>
      (['plus', 'minus'] as const).map(
        (sign): Setting => [`${term}_${sign}`, (pass) => wires(pass.exponents?.[term][sign])],
      ),
    ),
    ...(spec.lanes > 1 ? [['stride', stride] as Setting] : []),
  ];
}

/** Whether the core takes words with a sign bit that memory does not hold. */
export const addsSigns = ({ spec, passes }: KernelPlan): boolean =>
  rereadsOutOfRange(
    spec,
    passes.some(({ count }) => count > 1),
  );

function signSettings(kernel: KernelPlan): Setting[] {
  const { inputRange, outputRange } = kernel.spec;
  const isSigned = ({ index }: Pass): boolean =>
    index === 0 ? inputRange === 'signed' : outputRange !== undefined;
  return addsSigns(kernel) ? [['reads_signed', (pass) => flag(isSigned(pass))]] : [];
}

export function describePass({ logn, mode, index, count, digit, read, write }: Pass): string {
  const part =
    count > 1
      ? `, pass ${index + 1} of ${count}, on index bits ${digit.low + digit.bits - 1} to ${digit.low}`
      : '';
  return `2^${logn} points, ${mode}${part}: ${read.buffer} to ${write.buffer}`;
}

/** Every setting that depends on the pass, as a registered lookup. */
export function passesView(kernel: KernelPlan, sizes: KernelSizes) {
  const { spec, passes, core } = kernel;
  const exponent = exponentBitsOf(core.spec);
  const { addressBits, indexBits, passBits } = sizes;
  const inputs = {
    pass: passBits,
    mode: 9,
    last_frame: FRAME_BITS,
    ...Object.fromEntries(buffersOf(spec).map((name) => [name, addressBits])),
    ...{
      read_frame: FRAME_BITS,
      read_index: indexBits,
      read_operand: 1,
      write_frame: FRAME_BITS,
      write_index: indexBits,
    },
    ...(exponent > 0 && { beat: spec.logn - Math.log2(spec.lanes) }),
    ...(exponent > 0 && spec.lanes > 1 && { step: exponent }),
  };
  const extents = extentsOf({ ...inputs, operand_buffer: addressBits });
  const selector = refs('pass', passBits);
  const outputs = [
    ...addressSettings(sizes),
    ...tileSettings('gather', kernel.gather),
    ...tileSettings('scatter', kernel.scatter),
    ...exponentSettings(kernel),
    ...signSettings(kernel),
  ].map(([name, option]) => ({
    name,
    choice: lookupView(`next_${name}`, selector, passes.map(option), extents),
  }));
  const codes = passes.flatMap(({ variants }) => variants.map((code) => constantBits(code, 8)));
  const variant = {
    name: 'variant',
    choice: lookupView('next_variant', [...refs('mode', 1, 8), ...selector], codes, extents),
  };
  return {
    list: passes.map((pass, index) => `${index}: ${describePass(pass)}`),
    inputs: Object.entries(inputs).map(([name, bits]) => ({ name, high: bits - 1 })),
    outputs: [...outputs, ...(userBitsOf(core.spec) > 8 ? [variant] : [])],
  };
}

export const buffersOf = (spec: Spec): string[] => [
  'source',
  ...(operandsOf(spec) > 1 ? ['second'] : []),
  'result',
  'scratch',
];
