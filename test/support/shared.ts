import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PROJECT_ROOT } from './cli.js';

/** Third-party reference data that is not distributed with the project; undefined if absent. */
export function sharedPath(name: string) {
  const path = join(PROJECT_ROOT, '..', 'shared', name);
  return existsSync(path) ? path : undefined;
}
