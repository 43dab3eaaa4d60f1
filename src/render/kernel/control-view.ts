import { portsOf } from '../../spec/ports.js';
import type { Register } from '../../spec/registers.js';
import { eachRegisterOf, KERNEL_MAGIC, registersOf } from '../../spec/registers.js';
import type { Spec } from '../../spec/spec.js';
import { targetOf } from '../../target/targets.js';
import { upTo } from '../../util/search.js';
import { bitsView, extentsOf, refs, resized } from '../bits.js';

const WORD = 32;

/** The AXI4-Lite port's registers, word by word. */
export function controlView(spec: Spec) {
  const registers = eachRegisterOf(spec);
  const isWritable = ({ role }: Register): boolean => role === 'argument' || role === 'load';
  const extents = extentsOf(Object.fromEntries(registers.map(({ name, bits }) => [name, bits])));
  const words = registers.flatMap((register) =>
    upTo(Math.ceil(register.bits / WORD)).map((word) => {
      const bits = refs(register.name, Math.min(WORD, register.bits - word * WORD), word * WORD);
      const bytes = upTo(isWritable(register) ? Math.ceil(bits.length / 8) : 0).map((byte) => {
        const target = bits.slice(8 * byte, 8 * byte + 8);
        return {
          target: bitsView(target, extents),
          value: bitsView(refs('data', target.length, 8 * byte)),
        };
      });
      return {
        name: register.name,
        word: (register.offset / 4 + word).toString(16),
        bytes,
        value: bitsView(resized(bits, WORD, false), extents),
      };
    }),
  );
  const prefix = 's_axi_control_';
  return {
    map: registersOf(spec).map(
      ({ name, offset, stride, about }) =>
        `0x${offset.toString(16).padStart(3, '0')}${stride ? ` + ${stride} k` : ''} ${name}: ${about}`,
    ),
    bus: portsOf(spec)
      .filter(({ name }) => name.startsWith(prefix) && !name.endsWith('resp'))
      .map(({ name }) => name.slice(prefix.length)),
    writable: registers.filter(isWritable).map(({ name, bits }) => ({
      name,
      bits,
      high: bits - 1,
      outlastsReset: name === 'q' && spec.twiddles === 'ram' && targetOf(spec).hasInitialValues,
      initial: name === 'q' ? spec.primes[0].q : 0,
    })),
    words: words.map((word, index) => ({ ...word, index })),
    wordHigh: words.length - 1,
    /** The index of each register's top word. */
    at: Object.fromEntries(words.map(({ name }, index) => [name, index])),
    magic: KERNEL_MAGIC.toString(16),
  };
}
