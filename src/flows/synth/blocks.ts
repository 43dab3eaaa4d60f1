// Flattening lets logic be optimised across blocks, but loses the hierarchy. This finds again which
// block of the top module each cell serves.
import type { CellCounts } from './families.js';

/** A net's number, or a constant. */
type Bit = number | string;

interface Cell {
  readonly type: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  /** In binary. */
  readonly parameters?: Readonly<Record<string, string | undefined>>;
  readonly port_directions?: Readonly<Record<string, string>>;
  readonly connections: Readonly<Record<string, readonly Bit[]>>;
}

interface Wire {
  readonly bits: readonly Bit[];
  readonly attributes: Readonly<Record<string, string | undefined>>;
}

/** The part of a module in Yosys's JSON format that is read here. */
export interface FlatModule {
  readonly cells: Readonly<Record<string, Cell>>;
  readonly netnames: Readonly<Record<string, Wire>>;
}

/** Stands for the cells of the top module itself. It cannot be an instance's name. */
export const TOP_BLOCK = '(top)';
/** Yosys leaves one of these where it flattened an instance. */
export const SCOPE_CELL = '$scopeinfo';

type Sources = ReadonlyMap<string, string>;

/**
 * The block of every cell. A register, RAM or DSP belongs to the block that declares it, and logic
 * to the block of the nearest one that it feeds.
 */
export function assignBlocks(
  module: FlatModule,
  isLogic: (type: string) => boolean,
  sources: Sources,
): Map<string, string> {
  const cells = Object.entries(module.cells).filter(([, cell]) => cell.type !== SCOPE_CELL);
  const blockOfName = blockFinder(module);
  const blockOfRegister = registerBlocks(module, blockOfName, sources);

  const blocks = new Map<string, string>();
  const logicDriving = new Map<Bit, string>();
  for (const [name, cell] of cells) {
    const outputs = nets(cell, 'output');
    if (isLogic(cell.type)) {
      for (const net of outputs) logicDriving.set(net, name);
      continue;
    }
    // What is left of the top module's own instances was not flattened: each is a part of its own.
    const isInstance = sources.has(`${cell.type}.v`) && !name.includes('.');
    const block =
      (isInstance ? name : blockOfName(name)) ??
      outputs.map((net) => blockOfRegister.get(net)).find(Boolean);
    if (block) blocks.set(name, block);
    // What synthesis made up has no name to go by, and is treated as logic.
    else for (const net of outputs) logicDriving.set(net, name);
  }

  // A Map's iterator also visits the entries added meanwhile: this is a breadth-first search.
  for (const [name, block] of blocks) {
    for (const net of nets(module.cells[name], 'input')) {
      const driver = logicDriving.get(net);
      if (driver !== undefined && !blocks.has(driver)) blocks.set(driver, block);
    }
  }
  for (const [name] of cells) if (!blocks.has(name)) blocks.set(name, TOP_BLOCK);
  return blocks;
}

export function nets(cell: Cell, direction: 'input' | 'output'): Bit[] {
  return Object.entries(cell.connections)
    .filter(([port]) => cell.port_directions?.[port] === direction)
    .flatMap(([, bits]) => bits)
    .filter((bit) => typeof bit === 'number');
}

type BlockFinder = (name: string) => string | undefined;

/** Reads the block from a name such as `stage.ram.0` or `$flatten\stage.\product.$mul$1`. */
function blockFinder(module: FlatModule): BlockFinder {
  const instances = Object.entries(module.cells)
    .filter(([, cell]) => cell.type === SCOPE_CELL && !cell.attributes.hdlname?.includes(' '))
    .map(([name]) => name);
  return (name) => {
    const path = name.replace(/^\$.*?\$?flatten\\/, '');
    return instances.find((instance) => path.startsWith(`${instance}.`));
  };
}

/** A net has a name in every module that it crosses. Its owner is the one that says `reg`. */
function registerBlocks(
  module: FlatModule,
  blockOfName: BlockFinder,
  sources: Sources,
): Map<Bit, string> {
  const lines = new Map([...sources].map(([name, text]) => [name, text.split('\n')]));
  const isRegister = (name: string, { attributes }: Wire): boolean => {
    const place = /^([^:]+):(\d+)\.(\d+)/.exec(attributes.src ?? '');
    // The words of an array have no place in the source.
    if (!place) return /^[^$].*\]$/.test(name);
    const before = lines.get(place[1])?.[Number(place[2]) - 1]?.slice(0, Number(place[3]));
    return before?.match(/\b(reg|wire|input|output)\b/g)?.at(-1) === 'reg';
  };

  const blocks = new Map<Bit, string>();
  for (const [name, wire] of Object.entries(module.netnames)) {
    if (!isRegister(name, wire)) continue;
    const block = blockOfName(name) ?? TOP_BLOCK;
    for (const bit of wire.bits) if (!blocks.has(bit)) blocks.set(bit, block);
  }
  return blocks;
}

/** A row for each block, in the order of their names. */
export function blockRows<Usage>(
  cellsByBlock: ReadonlyMap<string, CellCounts>,
  usageOf: (cells: CellCounts) => Usage,
): (Usage & { block: string })[] {
  return [...cellsByBlock]
    .map(([block, cells]) => ({ block, ...usageOf(cells) }))
    .sort((a, b) => a.block.localeCompare(b.block, 'en', { numeric: true }));
}
