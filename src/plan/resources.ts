/** What a piece of hardware takes of a 7-series FPGA. */
export interface Resources {
  readonly lut: number;
  readonly ff: number;
  readonly dsp: number;
  readonly bram36: number;
}

export const NOTHING: Resources = { lut: 0, ff: 0, dsp: 0, bram36: 0 };

export function total(parts: readonly Partial<Resources>[]): Resources {
  let [lut, ff, dsp, bram36] = [0, 0, 0, 0];
  for (const part of parts) {
    lut += part.lut ?? 0;
    ff += part.ff ?? 0;
    dsp += part.dsp ?? 0;
    bram36 += part.bram36 ?? 0;
  }
  return { lut, ff, dsp, bram36 };
}

export function times(count: number, { lut, ff, dsp, bram36 }: Resources): Resources {
  return { lut: count * lut, ff: count * ff, dsp: count * dsp, bram36: count * bram36 };
}

/** One figure for the four, in LUTs. */
export function areaOf({ lut, ff, dsp, bram36 }: Resources): number {
  return lut + ff / 2 + 100 * dsp + 300 * bram36;
}
