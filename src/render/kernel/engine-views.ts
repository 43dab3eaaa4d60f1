import type { Ref } from '../../plan/arithmetic/datapath/circuit.js';
import type { KernelPlan } from '../../plan/kernel/kernel.js';
import { portsOf } from '../../spec/ports.js';
import { dmaOf, operandsOf, primeBitsOf, wordBitsOf } from '../../spec/stream.js';
import { upTo } from '../../util/search.js';
import type { BitsView } from '../bits.js';
import { bitsView, extentsOf, refs } from '../bits.js';
import { STORAGE } from '../target-view.js';
import type { KernelSizes } from './sizes.js';

export function readerView({ spec, engines }: KernelPlan): object {
  const { burstBeats, entryBeats, rowBeats, slotBits, readStorage } = engines;
  const [burstLog, pieceBits] = [burstBeats, entryBeats].map(Math.log2);
  const addressBits = slotBits + burstLog - pieceBits;
  return {
    latency: readStorage === 'lut-ram' ? 1 : 2,
    storage: STORAGE[readStorage],
    entries: 2 ** addressBits,
    addressBits,
    addressHigh: addressBits - 1,
    piece: pieceBits > 0 && bitsView(refs('arrived', pieceBits)),
    writeAddress: bitsView([
      ...refs('arrived', burstLog - pieceBits, pieceBits),
      ...refs('arrived', slotBits, burstLog + operandsOf(spec) - 1),
    ]),
    readAddress: bitsView(refs('step', addressBits, Math.log2(rowBeats))),
  };
}

export function writerView({ spec, engines }: KernelPlan): object {
  const { entryBeats, writeQueue, writeSlack } = engines;
  return {
    padding: wordBitsOf(spec) - primeBitsOf(spec),
    isSigned: spec.outputRange !== undefined,
    pieceBits: Math.log2(entryBeats),
    pieceHigh: Math.log2(entryBeats) - 1,
    storage: STORAGE[writeQueue.storage],
    levelBits: writeQueue.addressBits + 1,
    roomy: 2 ** writeQueue.addressBits - writeSlack,
  };
}

/** The signals of all memory ports side by side, bank 0 lowest. */
export function memoryViews({ spec }: KernelPlan, { addressBits }: KernelSizes): object {
  const banks = upTo(dmaOf(spec).banks);
  const widths = Object.fromEntries(portsOf(spec).map(({ name, bits }) => [name, bits]));
  const extents = extentsOf(widths);
  const bitsOf = (signal: string, from = 0, to?: number): Ref[] =>
    banks.flatMap((bank) => {
      const name = `m_axi_gmem${bank}_${signal}`;
      return refs(name, widths[name]).slice(from, to);
    });
  const across = (signal: string, from = 0): BitsView => bitsView(bitsOf(signal, from), extents);
  const plain = [
    'rdata',
    'rvalid',
    'rlast',
    'rready',
    'wdata',
    'wstrb',
    'wlast',
    'wvalid',
    'wready',
    'bvalid',
    'bready',
  ];
  return {
    memory: {
      ...Object.fromEntries(plain.map((signal) => [signal, across(signal)])),
      rerror: across('rresp', 1),
      berror: across('bresp', 1),
      ignored: bitsView(
        ['rid', 'bid', 'rresp', 'bresp'].flatMap((signal) => bitsOf(signal, 0, 1)),
        extents,
      ),
    },
    sides: Object.entries({ read: 'ar', write: 'aw' }).map(([side, channel]) => ({
      side,
      operands: side === 'read' ? operandsOf(spec) : 1,
      valid: across(`${channel}valid`),
      ready: across(`${channel}ready`),
      banks: banks.map((bank) => ({
        port: `m_axi_gmem${bank}_${channel}`,
        address: bitsView(refs(`${side}_addresses`, addressBits, bank * addressBits)),
      })),
    })),
  };
}
