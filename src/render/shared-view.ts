import type { Block, Hardware } from '../plan/block.js';
import { ROTATION_ENTRY } from '../plan/shared-block.js';
import { bitsView, extentsOf, refs, resized, whole } from './bits.js';
import type { CoreView } from './core-view.js';
import {
  type BodyView,
  counterBits,
  feedbackView,
  lineView,
  positionView,
  registerView,
  tableView,
  unitView,
} from './part-views.js';

/** The body of a block whose one multiplier serves both sides of its butterfly. */
export function sharedView(
  core: CoreView,
  block: Block,
  hardware: Hardware & { kind: 'shared' },
  arrival: number,
): BodyView {
  const { multiplier, bypass, table, width: wide, padding, butterfly, loop } = hardware;
  const narrow = butterfly.width;
  const steps = block.steps.flatMap((step, chain) =>
    step?.kind === 'shared' ? [{ ...step, address: table.address[chain] ?? [] }] : [],
  );
  const twoChains = steps.length > 1;
  const { quarterBit } = steps[0].timing;
  const entryBits = steps[0].address.length;
  // The entry's register and the table take as long as this lead and the swap's register.
  const early = block.tableLatency;
  const counter = (name: string, isFirst: boolean): object => {
    const used = steps.flatMap((step) => (step.generalFirst === isFirst ? step.address : []));
    return positionView(
      name,
      1 + Math.max(quarterBit + 1, ...used),
      arrival - early + (isFirst ? 0 : loop),
    );
  };
  const unitLatency = multiplier.circuit.latency;
  const widened = (name: string, width: number): object =>
    bitsView(resized(refs(name, width), wide, true), extentsOf({ [name]: width }));

  const view = {
    loop,
    twoChains,
    blockBeats: 4 << quarterBit,
    quarterLow: quarterBit,
    quarterHigh: quarterBit + 1,
    needsSecondQuarter: steps.some(({ generalFirst }) => generalFirst),
    firstPosition: counter('first_position', true),
    secondPosition: counter('second_position', false),
    butterflyPosition: positionView(
      'butterfly_position',
      Math.log2(butterfly.span) + 1,
      arrival + unitLatency + padding.depth,
    ),
    primes: core.byPrime
      ? [
          { name: 'first_prime', delay: arrival - early },
          { name: 'second_prime', delay: arrival - early + loop },
        ]
      : [],
    primeOfEntry:
      core.byPrime && registerView('prime_delay', core.primeBits, early, 'table_prime', 'prime'),
    chains: steps.map(({ generalFirst, timing, address }, chain) => ({
      prefix: twoChains ? ['forward_', 'inverse_'][chain] : '',
      generalFirst,
      rotatedQuarter: timing.rotatedQuarter,
      general: bitsView(counterBits(generalFirst ? 'first_position' : 'second_position', address)),
    })),
    rotationEntry: ROTATION_ENTRY,
    entryBits,
    entryHigh: entryBits - 1,
    table: tableView(core, table, 'twiddle', [refs('entry_d1', entryBits)]),
    wide,
    wideHigh: wide - 1,
    narrow,
    narrowHigh: narrow - 1,
    firstIn: widened('data', block.input.width),
    secondIn: widened('second_in', narrow + 1),
    crossedIn: registerView('crossed_in_delay', 1, early, 'first_multiplies', 'crossed_in'),
    crossedOut: registerView('crossed_out_delay', 1, 1 + unitLatency, 'crossed_in', 'crossed_out'),
    inputRegisters: [
      lineView(
        'bypass_register',
        { depth: 1, width: wide, flops: 1, storage: 'shift' },
        'to_bypass',
        'bypass_in',
      ),
      lineView(
        'multiplier_register',
        { depth: 1, width: wide, flops: 0, storage: 'shift' },
        'to_multiplier',
        'multiplier_in',
      ),
    ],
    units: [
      unitView('bypass', bypass, { x: whole('bypass_in'), y: whole('bypass_out') }),
      unitView('multiplier', multiplier, { x: whole('multiplier_in'), y: whole('multiplier_out') }),
    ],
    outputRegister: registerView('output_register', narrow, 1, 'second_out', 'data_out'),
    padding: lineView('padding', padding, 'first_out', 'padded'),
    butterfly: feedbackView('adders', butterfly, {
      position: 'butterfly_position',
      from: whole('padded'),
      to: whole('second_in'),
    }),
  };
  return { view, usesDirection: twoChains };
}
