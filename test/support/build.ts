import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Builds `dist` once, for the tests that run the command. Types are `npm run typecheck`'s job. */
export default function build() {
  const { status, stdout, stderr } = spawnSync('npm run --silent build -- --noCheck', {
    cwd: fileURLToPath(new URL('../..', import.meta.url)),
    encoding: 'utf8',
    shell: true,
  });
  if (status !== 0) throw new Error(`The build failed:\n${stdout}${stderr}`);
}
