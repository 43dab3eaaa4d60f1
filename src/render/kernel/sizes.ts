import { inputStreamOf } from '../../plan/5-blocks/block.js';
import type { KernelPlan } from '../../plan/kernel/kernel.js';
import { dmaOf, operandsOf, primeBitsOf, wordBitsOf } from '../../spec/stream.js';
import { targetOf } from '../../target/targets.js';
import { targetView } from '../target-view.js';

/** At least one bit, so that no vector is empty. */
export const bitsFor = (count: number): number => Math.max(1, Math.ceil(Math.log2(count)));

export type KernelSizes = ReturnType<typeof kernelSizes>;

/** The widths that the modules of a kernel share. */
export function kernelSizes({ spec, passes, engines, alignment }: KernelPlan) {
  const { banks, axiBits } = dmaOf(spec);
  const operands = operandsOf(spec);
  const addressBits = 64 - Math.log2(alignment);
  const indexBits = Math.max(1, ...passes.map(({ burstsLog }) => burstsLog));
  const inputWord = inputStreamOf(spec).width;
  const inputBits = spec.lanes * operands * inputWord;
  const phaseBits = Math.log2(engines.rowBeats);
  return {
    ...engines,
    top: spec.top,
    lanes: spec.lanes,
    operands,
    twoOperands: operands > 1,
    banks,
    bankHigh: banks - 1,
    axiBits,
    axiSize: Math.log2(axiBits / 8),
    beatsHigh: banks * axiBits - 1,
    strobeBits: (banks * axiBits) / 8,
    burstLength: engines.burstBeats - 1,
    alignment,
    alignmentLog: Math.log2(alignment),
    addressBits,
    addressHigh: addressBits - 1,
    basesHigh: banks * addressBits - 1,
    indexBits,
    indexHigh: indexBits - 1,
    passBits: bitsFor(passes.length),
    passHigh: bitsFor(passes.length) - 1,
    wordBits: wordBitsOf(spec),
    inputWord,
    inputBits,
    inputHigh: inputBits - 1,
    outputWord: primeBitsOf(spec),
    outputHigh: spec.lanes * primeBitsOf(spec) - 1,
    phaseBits,
    phaseHigh: phaseBits - 1,
    qPort: !spec.qFixed,
    qHigh: primeBitsOf(spec) - 1,
    ...targetView(targetOf(spec)),
    loads: spec.twiddles === 'ram',
  };
}
