import { areaOf, NOTHING, type Resources, total } from './resources.js';

/** The deepest delay that is a shift register; deeper ones are circular buffers. */
export const MAX_SHIFT_DEPTH = 34;

/** LUTs are the scarcer kind of storage, so a RAM stays in them only if that is clearly smaller. */
const LUT_RAM_SHARE = 0.7;

/** Words and bits of the shapes that half a 36-kilobit block RAM can take. */
const HALF_BRAM_SHAPES = [
  [512, 36],
  [1024, 18],
  [2048, 9],
  [4096, 4],
  [8192, 2],
  [16384, 1],
] as const;

function blockRam(depth: number, width: number): Resources {
  const shapes = HALF_BRAM_SHAPES.map(([words, bits]) => {
    const banks = Math.ceil(depth / words);
    const halves = banks * Math.ceil(width / bits);
    return total([{ bram36: halves / 2, lut: width * Math.floor(banks / 3) }]);
  });
  return shapes.reduce((best, shape) => (areaOf(shape) < areaOf(best) ? shape : best));
}

/** A RAM with its read register, in LUTs or in block RAM. */
export function ramCost(depth: number, width: number, ports: 1 | 2): Resources {
  const perWord = Math.max(0.5, Math.ceil(depth / 32) / 2) * (ports === 1 ? 1 : 4 / 3);
  const inLuts = total([{ lut: width * perWord, ff: width }]);
  const inBlocks = blockRam(depth, width);
  return inLuts.lut <= LUT_RAM_SHARE * areaOf(inBlocks) ? inLuts : inBlocks;
}

/** A table of constants with its read register, in whichever storage is smaller. */
export function romCost(depth: number, width: number): Resources {
  if (depth === 1) return NOTHING;
  // Few words have few distinct columns, and equal columns share a LUT.
  const columns = depth < 16 ? Math.min(width, 2 ** depth - 2) : width;
  const sixes = Math.ceil(depth / 64);
  const inLuts = total([{ lut: columns * (sixes + (sixes > 4 ? sixes / 8 : 0)), ff: columns }]);
  const inBlocks = blockRam(depth, width);
  return inLuts.lut <= areaOf(inBlocks) ? inLuts : inBlocks;
}

/** A delay whose last `flops` stages are flip-flops. */
export function delayCost(depth: number, width: number, flops: number): Resources {
  const shifted = depth - Math.min(flops, depth);
  if (shifted <= MAX_SHIFT_DEPTH) return shiftCost(depth, width, flops);
  const counter = { ff: Math.log2(depth), lut: 4 };
  return total([ramCost(shifted, width, 1), counter, { ff: width * Math.max(flops - 1, 0) }]);
}

export function shiftCost(depth: number, width: number, flops: number): Resources {
  const shifted = depth - Math.min(flops, depth);
  if (shifted < 3) return total([{ ff: depth * width }]);
  return total([{ lut: width * Math.ceil(shifted / 32), ff: width * (depth - shifted) }]);
}
