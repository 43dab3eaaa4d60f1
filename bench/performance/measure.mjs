// Generates one design, checks it in simulation and synthesises it. Results are cached by content.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  buildDesign,
  formatSimulationReport,
  openDesign,
  simulate,
  synthesizeDesign,
} from '../../dist/index.js';

const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const CACHE = fileURLToPath(new URL('../../.cache/bench/', import.meta.url));
const FRAMES = 8;

/** Comments change nothing that is measured. */
function contentHash({ dir, manifest }) {
  const code = manifest.files.map((file) =>
    readFileSync(join(dir, file), 'utf8').replace(/\/\/.*/g, ''),
  );
  return createHash('sha256').update(code.join().replace(/\s+/g, ' ')).digest('hex');
}

async function simulateAndSynthesise(design) {
  const report = await simulate(design.dir, { frames: FRAMES });
  if (!report.ok) throw new Error(formatSimulationReport(report));
  const { lut, ff, dsp, bram36, area, pathPs, path } = await synthesizeDesign(design);
  return { lut, ff, dsp, bram36, area, pathPs, path };
}

/** The figures of a design, or undefined if `cachedOnly` is set and it has not been measured. */
export async function measure(flags, { cachedOnly = false } = {}) {
  const scratch = mkdtempSync(join(tmpdir(), 'proteus-bench-'));
  try {
    execFileSync(process.execPath, [
      CLI,
      'gen',
      ...flags.split(' '),
      '--out',
      join(scratch, 'design'),
    ]);
    const design = openDesign(join(scratch, 'design'));
    const entry = join(CACHE, `${contentHash(design)}.json`);
    if (!existsSync(entry)) {
      if (cachedOnly) return undefined;
      const figures = await simulateAndSynthesise(design);
      mkdirSync(CACHE, { recursive: true });
      writeFileSync(entry, JSON.stringify(figures));
    }
    const { latency, logn, lanes, config } = design.manifest;
    return {
      ...JSON.parse(readFileSync(entry, 'utf8')),
      cycles: Object.values(latency)[0] + 2 ** logn / lanes,
      estimate: buildDesign(config).plan.resources,
    };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
