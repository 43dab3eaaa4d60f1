import { ASIC } from './asic.js';
import { ECP5 } from './ecp5.js';
import { ICE40 } from './ice40.js';
import { INTEL } from './intel.js';
import type { Target } from './target.js';
import { XC7 } from './xc7.js';
import { XCUP } from './xcup.js';

const TARGETS = { xc7: XC7, xcup: XCUP, intel: INTEL, ecp5: ECP5, ice40: ICE40, asic: ASIC };

export type TargetName = keyof typeof TARGETS;

export const TARGET_NAMES = Object.keys(TARGETS) as TargetName[];

export const targetOf = ({ target = 'xc7' }: { readonly target?: TargetName }): Target =>
  TARGETS[target];
