import { appendFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Design } from '../design/manifest.js';
import { explainFileError } from '../io/system-error.js';
import type { SourceFile } from '../tools/simulator.js';
import type { FilePiece } from './vector-files.js';

export const VECTOR_FOLDER = 'vectors';

export interface DesignSources {
  readonly sources: SourceFile[];
  /** The other files of rtl/, which edited RTL may include or load. */
  readonly others: SourceFile[];
}

export function readSources({ dir, manifest }: Design): DesignSources {
  try {
    const read = (name: string): SourceFile => ({ name, text: readFileSync(join(dir, name)) });
    const folder = posix.dirname(manifest.files[0]);
    const others = readdirSync(join(dir, folder), { withFileTypes: true })
      .filter((entry) => entry.isFile() && /\.(vh|svh|v|inc|mem|hex|dat)$/.test(entry.name))
      .map((entry) => posix.join(folder, entry.name))
      .filter((name) => !manifest.files.includes(name));
    return { sources: manifest.files.map(read), others: others.sort().map(read) };
  } catch (error) {
    throw explainFileError(error, 'read', dir);
  }
}

/** Fills the folder that the simulation runs in, so that the design folder is only ever read. */
export async function fillWorkspace(
  folder: string,
  others: readonly SourceFile[],
  pieces: Iterable<FilePiece>,
): Promise<void> {
  try {
    for (const { name, text } of others) writeFileSync(join(folder, posix.basename(name)), text);
    mkdirSync(join(folder, VECTOR_FOLDER));
    for (const [name, text] of pieces) {
      appendFileSync(join(folder, VECTOR_FOLDER, name), text);
      // Lets the build, which runs meanwhile, take its next step, and an interrupt arrive.
      await nextTurn();
    }
  } catch (error) {
    throw explainFileError(error, 'write', folder);
  }
}
