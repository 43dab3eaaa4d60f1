import { FAMILIES } from './families.js';
import type { SynthReport, Usage } from './synthesize.js';

const COLUMNS = ['lut', 'ff', 'dsp', 'bram36', 'bram18', 'bram4', 'area'] as const;

const nanoseconds = (ps: number): string => (ps / 1000).toFixed(3);

export function titleOf({ family, yosys }: SynthReport): string {
  return `${FAMILIES[family].title} (${family}), by Yosys ${yosys}`;
}

/** A heading, a row for each block if asked, and the total. */
export function usageRows(report: SynthReport, byBlock: boolean): string[][] {
  const columns = COLUMNS.filter((column) => report[column] !== undefined);
  const row = (usage: Usage): string[] => columns.map((column) => String(usage[column]));
  if (!byBlock) return [columns, row(report)];
  return [
    ['block', ...columns],
    ...report.blocks.map((usage) => [usage.block, ...row(usage)]),
    ['total', ...row(report)],
  ];
}

export function describePath({ family, pathPs, path }: SynthReport): string {
  if (pathPs === undefined || !path) {
    const cause = FAMILIES[family].delays ? 'no cell has a delay' : 'only xc7 has all cell delays';
    return `Longest path: not known, as ${cause}.`;
  }
  return `Longest path: ${nanoseconds(pathPs)} ns in cell delays, from ${path.from} to ${path.to}.`;
}

export function pathRows({ path }: SynthReport): string[][] {
  const steps = path?.steps ?? [];
  return [
    ['ns', 'cell', 'block'],
    ...steps.map(({ arrivalPs, through, block }) => [nanoseconds(arrivalPs), through, block]),
  ];
}
