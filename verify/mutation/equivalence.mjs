// States, for Yosys, that a mutant is the same circuit as the original.
import { ELABORATE } from '../proofs/solver.mjs';

const UNPROVEN = /Found a total of \d+ unproven \$equiv cells/;

function unprovenIn(log) {
  if (log.includes('Equivalence successfully proven')) return undefined;
  if (UNPROVEN.test(log)) return log;
  throw new Error(`Yosys gave no verdict:\n${log.slice(-2000)}`);
}

/**
 * By induction over the signals that have the same name in both: if they agree,
 * they go on agreeing for any input.
 * It compares the mutated module, or the whole core if that module has parameters.
 */
export function equivalenceProblem({ files, manifest }, mutant) {
  const [, module, parameters] = /^module (\w+) (#)?/m.exec(files.get(mutant.file));
  const top = parameters ? manifest.top : module;
  const rtlWith = (text) =>
    manifest.files.map((file) => (file === mutant.file ? text : files.get(file))).join('\n');
  const load = (side) => [
    `read_verilog -defer ${side}.v`,
    `hierarchy -check -top ${top}`,
    ...ELABORATE,
    'opt_expr -keepdc',
    'opt_dff -nosdff -keepdc',
    'opt_clean',
    `rename -top ${side}`,
    `design -stash ${side}`,
  ];
  return {
    files: { 'original.v': rtlWith(files.get(mutant.file)), 'mutant.v': rtlWith(mutant.text()) },
    script: [
      ...['original', 'mutant'].flatMap(load),
      ...['original', 'mutant'].map((side) => `design -copy-from ${side} ${side}`),
      // A bit that nothing reads may differ.
      'rename -hide a:unused_bits t:$*dff* %co1:+[Q] %a %d',
      // A parameter may regroup the registers of a delay line: pair them by their inputs instead.
      ...(mutant.kind === 'parameter' ? ['rename -hide w:*.stages w:*.taps w:*.middle'] : []),
      'simplemap t:$dff*',
      'equiv_make original mutant both',
      'hierarchy -top both',
      'opt_merge -share_all',
      'equiv_induct -seq 1',
    ],
    decide: ['equiv_status'],
    flawIn: unprovenIn,
  };
}
