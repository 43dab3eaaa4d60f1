import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { CLI, PROJECT_ROOT, proteus } from '../support/cli.js';

test('--version is that of the package', () => {
  const { version } = JSON.parse(readFileSync(join(PROJECT_ROOT, 'package.json'), 'utf8'));
  expect(proteus(['--version'])).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
});

test('every command in the help has help of its own', () => {
  const names = proteus(['--help'])
    .stdout.split('Commands:')[1]
    .match(/(?<=^ {2})(?!help)\w+/gm);
  expect(names).toContain('gen');
  for (const name of names) {
    expect(proteus(['help', name]).stdout, name).toContain(`Usage: proteus ${name}`);
  }
});

test.each([
  [[], /Usage/],
  [['prmes'], /Did you mean primes/],
  [['primes'], /--logq/],
  [['primes', '--logq', '8'], /--logq 14/],
  [['primes', '--logq', '20', '--count', '0'], /--count must be/],
  [['presets', 'kybr'], /Did you mean kyber/],
])('%j is a usage error', (args, message) => {
  const { status, stdout, stderr } = proteus(args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('primes lists primes that suit both rings', () => {
  const args = ['primes', '--logq', '50', '--logn', '14', '--count', '4', '--json'];
  const primes = JSON.parse(proteus(args).stdout).map(({ q }) => BigInt(q));
  expect(primes.map((q) => [q >> 49n, q % 2n ** 15n])).toEqual(Array(4).fill([1n, 1n]));
});

test('presets lists names, and shows one in full', () => {
  expect(proteus(['presets']).stdout).toMatch(/^bls12-381 +255 .*eip-4844$/m);
  expect(proteus(['presets', 'dilithium']).stdout).toMatch(/8380417[\s\S]*1753/);
});

test('a reader that leaves early causes no error', async () => {
  const child = spawn(process.execPath, [CLI, 'presets']);
  child.stdout.destroy();
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
});
