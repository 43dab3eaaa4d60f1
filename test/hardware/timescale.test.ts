import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { design, run } from '../sim/support.js';

const TIMESCALE = '`timescale 1us / 1ns\n';
const CLEAN = { status: 0, output: expect.not.stringContaining('%') };

/** Every order of three things, of which OURS stands for the generated files. */
const ORDERS = [
  'OURS first.v second.v',
  'OURS second.v first.v',
  'first.v OURS second.v',
  'second.v OURS first.v',
  'first.v second.v OURS',
  'second.v first.v OURS',
];

/** A design with two files of a user's beside it, which start with these texts. */
function project(config: object, first: string, second: string, body = '') {
  const { dir, manifest } = design(config);
  writeFileSync(join(dir, 'first.v'), `${first}module first;\nendmodule\n`);
  writeFileSync(join(dir, 'second.v'), `${second}module second;\n${body}endmodule\n`);
  const example = `${manifest.top}_example`;
  const ours = [`example/${example}.v`, ...manifest.files];
  const files = (order: string): string[] =>
    order.split(' ').flatMap((file) => (file === 'OURS' ? ours : file));
  const lint = (order: string) =>
    run('verilator', ['--lint-only', '-Wall', '-Wno-MULTITOP', ...files(order)], dir);
  return { dir, files, lint };
}

describe.each([{}, { interface: 'memory' }, { interface: 'dma' }])('the files of %o', (config) => {
  test.each([
    ['a', TIMESCALE],
    ['no', ''],
  ])("lint in any order with a user's files that have %s time scale", (_, header) => {
    const { lint } = project(config, header, header);
    for (const order of ORDERS) expect(lint(order), order).toEqual(CLEAN);
  });

  test("leave Verilator's warning on for a user's file", () => {
    const { output } = project(config, TIMESCALE, '').lint('OURS second.v first.v');
    expect(output.match(/TIMESCALEMOD: [\w/.]+/g)).toEqual(['TIMESCALEMOD: second.v']);
  });

  test.each([
    [TIMESCALE, '1us / 1ns'],
    ['', '1s / 1s'],
  ])('pass %j on to the next file in Icarus', (header, scale) => {
    const { dir, files } = project(config, header, '', '  initial $printtimescale;\n');
    const built = run('iverilog', ['-g2005', ...files('first.v OURS second.v')], dir);
    expect(built).toEqual({ status: 0, output: '' });
    expect(run('vvp', ['-n', 'a.out'], dir).output).toContain(`(second) is ${scale}`);
  });
});
