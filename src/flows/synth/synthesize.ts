import { posix } from 'node:path';
import type { Design } from '../../design/manifest.js';
import { readRtl } from '../../design/rtl.js';
import { runYosys, type YosysRun } from '../../tools/yosys.js';
import { InputError } from '../../util/errors.js';
import { assignBlocks, type FlatModule } from './blocks.js';
import { xilinxCorrections } from './corrections.js';
import {
  areaOf,
  type CellCounts,
  countResources,
  FAMILIES,
  FAMILY_NAMES,
  type FamilyName,
  familyOf,
  type Resources,
} from './families.js';
import { type LongestPath, readLongestPath } from './timing.js';

export interface SynthOptions extends Pick<YosysRun, 'onStep' | 'signal'> {
  /** `xc7` unless given. */
  readonly family?: FamilyName;
  /** Also return the netlist, as Verilog. */
  readonly netlist?: boolean;
}

export interface Usage extends Resources {
  /** lut + ff/2 + 100·dsp + 300·bram36. AMD families only. */
  readonly area?: number;
  readonly cells: CellCounts;
}

export interface BlockUsage extends Usage {
  /** An instance in the top module, or `(top)` for that module's own cells. */
  readonly block: string;
}

export interface SynthReport extends Usage {
  readonly family: FamilyName;
  readonly yosys: string;
  /** The longest path in cell delays, without routing. `xc7` only. */
  readonly pathPs?: number;
  readonly path?: LongestPath;
  /** The same cells, shared out: the rows add up to the totals. */
  readonly blocks: readonly BlockUsage[];
  readonly netlist?: string;
}

/**
 * Estimates area and timing with the embedded Yosys. `files` maps paths to Verilog text and to any
 * headers or tables that it reads; Yosys sees them side by side, without their folders.
 */
export async function synthesize(
  files: ReadonlyMap<string, string>,
  top: string,
  options: SynthOptions = {},
): Promise<SynthReport> {
  const { family: familyName = 'xc7', onStep, signal } = options;
  if (!FAMILY_NAMES.includes(familyName)) {
    throw new InputError(`Unknown family "${familyName}". Use one of ${FAMILY_NAMES.join(', ')}.`);
  }
  if (!/^[A-Za-z_][\w$]*$/.test(top)) {
    throw new InputError(`${JSON.stringify(top)} is not a Verilog name. Give the top module's.`);
  }
  const family = FAMILIES[familyName];
  const inputs = sideBySide(files);
  // Mapping depends a little on the order of the files, so that order is fixed.
  const verilog = [...inputs.keys()].filter((name) => /\.s?v$/.test(name)).sort();
  if (verilog.length === 0) throw new InputError('Nothing to synthesise: give a .v or .sv file.');

  const script = [
    `read_verilog -sv -defer ${verilog.join(' ')}`,
    `hierarchy -top ${top}`,
    'setattr -unset keep_hierarchy',
    'setattr -mod -unset keep_hierarchy',
    `${family.synth} -top ${top}`,
  ];
  const outputs: string[] = [];
  if (family.delays) {
    script.push(`read_verilog -overwrite -lib -specify ${family.delays}`, 'tee -o sta.out sta');
    outputs.push('sta.out');
  }
  script.push(`select ${top}`, 'write_json -selected');
  if (options.netlist) script.push('write_verilog -noattr -selected');
  if (options.netlist && familyName.startsWith('xc')) {
    const corrections = await xilinxCorrections(signal);
    script.unshift(...corrections.script);
    for (const [name, text] of corrections.inputs) inputs.set(name, text);
  }
  const result = await runYosys({ script, inputs, outputs, onStep, signal });

  const endOfJson = result.printed.indexOf('\n}\n') + 3;
  const module: FlatModule = JSON.parse(result.printed.slice(0, endOfJson)).modules[top];
  const blockOfCell = assignBlocks(module, family, inputs);
  const typesByBlock = new Map<string, string[]>();
  for (const [cell, block] of blockOfCell) {
    if (!typesByBlock.has(block)) typesByBlock.set(block, []);
    typesByBlock.get(block)?.push(module.cells[cell].type);
  }
  return {
    family: familyName,
    yosys: result.version,
    ...usage(familyName, [...typesByBlock.values()].flat()),
    ...readLongestPath(result.outputs.get('sta.out') ?? '', blockOfCell),
    blocks: [...typesByBlock]
      .map(([block, types]) => ({ block, ...usage(familyName, types) }))
      .sort((a, b) => a.block.localeCompare(b.block, 'en', { numeric: true })),
    netlist: options.netlist ? result.printed.slice(endOfJson) : undefined,
  };
}

/** Synthesises a design folder's RTL as it now stands, edits included. */
export async function synthesizeDesign(
  design: Design,
  options: SynthOptions = {},
): Promise<SynthReport> {
  return synthesize(readRtl(design), design.manifest.top, {
    ...options,
    family: options.family ?? familyOf(design.spec),
  });
}

function usage(family: FamilyName, types: string[]): Usage {
  const cells: Record<string, number> = {};
  for (const type of types.sort()) cells[type] = (cells[type] ?? 0) + 1;
  const resources = countResources(FAMILIES[family], cells);
  return { ...resources, area: areaOf(family, resources), cells };
}

/** Drops the folders, and refuses a name that Yosys would take for an option or a command. */
function sideBySide(files: ReadonlyMap<string, string>): Map<string, string> {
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
  return inputs;
}
