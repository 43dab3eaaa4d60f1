// Scratch design folders, and a cache of what was measured on them.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openDesign } from '../../dist/index.js';

const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const CACHE = fileURLToPath(new URL('../../.cache/bench/', import.meta.url));

export async function withDesign(flags, use) {
  const scratch = mkdtempSync(join(tmpdir(), 'proteus-bench-'));
  try {
    const dir = join(scratch, 'design');
    execFileSync(process.execPath, [CLI, 'gen', ...flags.split(' '), '--out', dir]);
    return await use(openDesign(dir));
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Comments change nothing that is measured. */
function contentHash({ dir, manifest }) {
  const code = manifest.files.map((file) =>
    readFileSync(join(dir, file), 'utf8').replace(/\/\/.*/g, ''),
  );
  return createHash('sha256').update(code.join().replace(/\s+/g, ' ')).digest('hex');
}

/** What `measure` gave for this RTL in this `way`, or undefined if `cachedOnly` is set and it has not run. */
export async function cached(design, cachedOnly, measure, way = '') {
  const entry = join(CACHE, `${contentHash(design)}${way}.json`);
  if (!existsSync(entry)) {
    if (cachedOnly) return undefined;
    const figures = await measure();
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(entry, JSON.stringify(figures));
  }
  return JSON.parse(readFileSync(entry, 'utf8'));
}
