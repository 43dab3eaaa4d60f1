import { type Command, Option } from 'commander';
import { type Design, openDesign } from '../design/manifest.js';
import { checkOutputPath } from '../design/output-path.js';
import { FAMILY_NAMES, type FamilyName } from '../flows/synth/families.js';
import type { Report } from '../flows/synth/report.js';
import { describePath, notesOn, pathRows, titleOf, usageRows } from '../flows/synth/report.js';
import { synthesizeCells } from '../flows/synth/standard-cells.js';
import { type SynthOptions, synthesizeDesign } from '../flows/synth/synthesize.js';
import { atExit } from '../io/cleanup.js';
import { writeFileWhole } from '../io/file.js';
import { designArgument, designFolder } from './design-folder.js';
import { print, printJson, table, warn } from './output.js';
import { choiceOption, eitherFlag } from './spellings.js';

interface Flags {
  readonly family?: FamilyName;
  readonly liberty?: string;
  readonly inParts?: boolean;
  readonly byBlock?: boolean;
  readonly netlist?: string;
  readonly out?: string;
  readonly json?: boolean;
}

const CAVEAT = 'These are estimates before place and route.';
const CLEAR_LINE = '\r\x1b[K';

/** On a terminal, one line that keeps changing; in a log, a new line now and then. */
async function synthesizeAloud(
  design: Design,
  liberty: string | undefined,
  options: SynthOptions,
): Promise<Report> {
  const { stderr } = process;
  const started = Date.now();
  let step = 'starting';
  const show = (): void => {
    const line = `synthesising, ${Math.round((Date.now() - started) / 1000)} s: ${step}`;
    if (stderr.isTTY) stderr.write(CLEAR_LINE + line.slice(0, (stderr.columns || 80) - 1));
    else stderr.write(`${line}\n`);
  };
  const timer = setInterval(show, stderr.isTTY ? 250 : 30_000);
  const stop = (): void => {
    clearInterval(timer);
    if (stderr.isTTY) stderr.write(CLEAR_LINE);
  };
  const forget = atExit(stop);
  const onStep = (name: string): void => {
    step = name;
  };
  try {
    show();
    const watched = { ...options, onStep };
    return await (liberty === undefined
      ? synthesizeDesign(design, watched)
      : synthesizeCells(design, liberty, watched));
  } finally {
    forget();
    stop();
  }
}

async function run(dir: string | undefined, flags: Flags): Promise<void> {
  const { family, liberty, inParts, byBlock = false } = flags;
  const netlistFile = eitherFlag({ '--netlist': flags.netlist, '--out': flags.out });
  const design = openDesign(designFolder(dir));
  if (netlistFile) checkOutputPath(netlistFile.flag, netlistFile.value, design);
  if (liberty !== undefined && design.spec.target !== 'asic')
    warn(
      'This design was planned for an FPGA, and may rely on initial values. For silicon, generate it with --target asic.',
    );
  const { netlist, ...report } = await synthesizeAloud(design, liberty, {
    family,
    inParts,
    netlist: !!netlistFile,
  });
  if (netlistFile && netlist) await writeFileWhole(netlistFile.value, netlist);

  if (flags.json) {
    printJson({
      ...report,
      blocks: byBlock ? report.blocks : undefined,
      note: [...notesOn(report), CAVEAT].join(' '),
    });
    return;
  }
  print(`${design.manifest.top} on ${titleOf(report)}\n`);
  print(`${table(usageRows(report, byBlock))}\n`);
  if (byBlock) print('The rows add up: logic counts in the block of the register that it feeds.\n');
  print(describePath(report));
  if (byBlock && report.path) print(`\n${table(pathRows(report))}\n`);
  for (const note of [...notesOn(report), CAVEAT]) print(note);
}

export function register(program: Command): void {
  program
    .command('synth')
    .description("Estimate a design's area and longest path")
    .argument(...designArgument('a folder that proteus gen wrote; its RTL may have been edited'))
    .addOption(
      choiceOption(
        '--family <name>',
        "the FPGA family; by default the design's target",
        FAMILY_NAMES,
      ),
    )
    .addOption(
      new Option('--liberty <file>', 'map to the standard cells of this Liberty file').conflicts(
        'family',
      ),
    )
    .option(
      '--in-parts',
      'synthesise each distinct large module once, as is done where a flat run would not fit',
    )
    .option('--by-block', 'also show each block of the top module, and the cells of the path')
    .option('--netlist <file>', 'write the synthesised netlist as Verilog')
    .option('-o, --out <file>', 'the same as --netlist')
    .option('--json', 'print the report as JSON')
    .action(run);
}
