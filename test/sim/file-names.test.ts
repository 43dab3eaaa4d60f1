import { mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { design, run } from './support.js';

test.each([
  {},
  { typeRed: 'montgomery', isQFixed: 0, twiddles: 'ram' },
  { interface: 'memory' },
  { interface: 'dma' },
])('the testbench of %o finds its vectors without formatting a name', (config) => {
  const { dir, spec } = design(config);
  const cwd = join(dir, 'sim');
  const name = `${spec.top}_testbench`;
  const vectors = readdirSync(cwd).filter((file) => file.endsWith('.mem'));

  expect(run('iverilog', ['-E', '-o', 'expanded.txt', `${name}.v`], cwd).status).toBe(0);
  const expanded = readFileSync(join(cwd, 'expanded.txt'), 'utf8');
  expect(expanded).not.toMatch(/\$sformat|\$swrite/);
  const literals = [...expanded.matchAll(/\$fopen\("(\w+\.mem)"/g)].map(([, file]) => file);
  expect(literals).toEqual(expect.arrayContaining(vectors));

  expect(run('iverilog', ['-g2005', '-s', name, '-f', 'files.f'], cwd).status).toBe(0);
  const simulate = (...args: string[]): string => run('vvp', ['-n', 'a.out', ...args], cwd).output;
  expect(simulate()).toMatch(/^PASS/);
  // A folder that lacks them is not made up for by the current one.
  expect(simulate('+vectors=absent')).toContain('cannot open absent/script.mem');

  const longest = 'v'.repeat(235);
  mkdirSync(join(cwd, longest));
  for (const file of vectors) renameSync(join(cwd, file), join(cwd, longest, file));
  expect(simulate(`+vectors=${longest}`)).toMatch(/^PASS/);
  expect(simulate()).toContain('cannot open script.mem');
});
