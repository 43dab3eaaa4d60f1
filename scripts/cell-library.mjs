// Where the tests and benchmarks find the OSU 0.18 µm standard cells of Debian's qflow-tech-osu018.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const CELL_PACKAGE = 'qflow-tech-osu018';
/** `npm run setup` unpacks the package here: installing it would bring a whole layout flow along. */
export const UNPACKED = fileURLToPath(new URL('../.cache/cells', import.meta.url));

/** The Liberty file and the Verilog models, if they are there. */
export function osuCells() {
  const stem = ['/', UNPACKED]
    .map((root) => join(root, 'usr/share/qflow/tech/osu018/osu018_stdcells'))
    .find((path) => existsSync(`${path}.lib`));
  return stem && { liberty: `${stem}.lib`, models: `${stem}.v` };
}
