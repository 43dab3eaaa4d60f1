import type { ArithmeticModule, Block } from './block.js';
import type { CorePlan } from './core.js';
import { upTo } from './search.js';

export function modulesIn({ hardware, input }: Block): ArithmeticModule[] {
  if (hardware.kind === 'shared') {
    return upTo(input.lanes).flatMap(() => [hardware.multiplier, hardware.bypass]);
  }
  return hardware.kind === 'units' ? hardware.instances.map(({ module }) => module) : [];
}

/** The core's arithmetic and estimated size, in one line. */
export function summarise({ blocks, resources }: Omit<CorePlan, 'summary'>): string {
  const names = blocks.flatMap(modulesIn).map(({ name }) => name);
  const count = (pattern: RegExp, noun: string): string[] => {
    const found = names.filter((name) => pattern.test(name)).length;
    return found === 0 ? [] : [`${found} ${noun}${found === 1 ? '' : 's'}`];
  };
  const units = [...count(/multiplier|product/, 'multiplier'), ...count(/shift/, 'shifter')];
  const luts = Number(resources.lut.toPrecision(2));
  return `${units.join(', ')}; about ${luts} LUTs, ${resources.dsp} DSPs, ${resources.bram36} block RAMs`;
}
