import { posix } from 'node:path';
import { InputError } from '../../util/errors.js';

/** A design as Yosys is to see it. */
export interface Sources {
  /** By name, without their folders. */
  readonly inputs: ReadonlyMap<string, string>;
  /** The command that reads the Verilog among them. */
  readonly read: string;
}

/** Drops the folders, and refuses a name that Yosys would take for an option or a command. */
export function sourcesOf(files: ReadonlyMap<string, string>, top: string): Sources {
  if (!/^[A-Za-z_][\w$]*$/.test(top)) {
    throw new InputError(`${JSON.stringify(top)} is not a Verilog name. Give the top module's.`);
  }
  const inputs = new Map<string, string>();
  for (const [path, text] of files) {
    const name = posix.basename(path);
    if (!/^\w[\w$.-]*\.\w+$/.test(name)) {
      throw new InputError(
        `Yosys cannot read a file named ${JSON.stringify(name)}. ` +
          'Use letters, digits, "_", "-" and ".", with an extension.',
      );
    }
    if (inputs.has(name)) throw new InputError(`Two files are named ${name}. Rename one.`);
    inputs.set(name, text);
  }
  // Mapping depends a little on the order of the files, so that order is fixed.
  const verilog = [...inputs.keys()].filter((name) => /\.s?v$/.test(name)).sort();
  if (verilog.length === 0) throw new InputError('Nothing to synthesise: give a .v or .sv file.');
  return { inputs, read: `read_verilog -sv -defer ${verilog.join(' ')}` };
}
