// Yosys 0.55 wires two kinds of AMD cell wrongly. That hardly moves an estimate, but a netlist has
// to work, so for one the mapping files are corrected in that run's own copy of Yosys.
import { runYosys } from '../../tools/yosys.js';

const CORRECTIONS = [
  // A shift register made from FDREs is marked as having no enable, and loses it.
  { file: 'cells_map.v', wrong: 'else if (ENPOL == 1)', right: 'else if (ENPOL >= 1)' },
  // A 72-bit block RAM is given its lower parity bits twice.
  { file: 'brams_xc6v_map.v', wrong: 'PORT_W_WIDTH == 71', right: 'PORT_W_WIDTH == 72' },
];

export interface Corrections {
  readonly inputs: ReadonlyMap<string, string>;
  /** Commands that put the inputs in place of Yosys's files. */
  readonly script: readonly string[];
}

export async function xilinxCorrections(signal?: AbortSignal): Promise<Corrections> {
  const { outputs } = await runYosys({
    script: CORRECTIONS.map(({ file }) => `write_file ${file} +/xilinx/${file}`),
    inputs: new Map(),
    outputs: CORRECTIONS.map(({ file }) => file),
    signal,
  });
  const inputs = new Map<string, string>();
  for (const { file, wrong, right } of CORRECTIONS) {
    inputs.set(`${file}.corrected`, (outputs.get(file) ?? '').replace(wrong, right));
  }
  const script = CORRECTIONS.map(
    ({ file }) => `write_file /share/xilinx/${file} ${file}.corrected`,
  );
  return { inputs, script };
}
