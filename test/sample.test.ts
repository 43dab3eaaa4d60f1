import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildDesign, openDesign } from '../src/index.js';
import { PROJECT_ROOT } from './support/cli.js';

test('generated/sample is current; `npm run sample` makes it again', () => {
  const dir = join(PROJECT_ROOT, 'generated/sample');
  const { files } = buildDesign(openDesign(dir).manifest.config);
  const onDisk = readdirSync(dir, { recursive: true, encoding: 'utf8' }).filter((path) =>
    statSync(join(dir, path)).isFile(),
  );
  expect(onDisk.sort()).toEqual([...files.keys()].sort());
  expect(
    [...files]
      .filter(([path, text]) => readFileSync(join(dir, path), 'utf8') !== text)
      .map(([path]) => path),
  ).toEqual([]);
});
