import * as library from '../../src/index.js';
import { proteus } from './cli.js';

function portsOf(config) {
  const { files, manifest } = library.buildDesign({ q: '97', logn: 2, ...config });
  const top = files.get(`rtl/${manifest.top}.v`);
  return [...top.matchAll(/^ +(input|output) +(?:wire|reg) +(?:\[.*?\] )?(\w+)/gm)].map(
    ([, way, name]) => `${way} ${name}`,
  );
}

/** Everything that a user's program can name, in groups. */
export function publicSurface() {
  const commands = [
    ...proteus(['--help'])
      .stdout.split('Commands:')[1]
      .matchAll(/^ {2}(\w+)/gm),
  ]
    .map(([, name]) => name)
    .filter((name) => name !== 'help');
  const flagsOf = (command) =>
    [...proteus([command, '--help']).stdout.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)/gm)].flatMap(
      ([, ...names]) => names.filter(Boolean),
    );
  return {
    ...Object.fromEntries(commands.map((command) => [`proteus ${command}`, flagsOf(command)])),
    exports: Object.keys(library).sort(),
    'model exports': Object.keys(library.model).sort(),
    'transform ports': portsOf({}),
    'loadable product ports': portsOf({ function: 'multiply', isQFixed: 0, twiddles: 'ram' }),
    'sdf memory ports': portsOf({ interface: 'memory' }),
    'mdc memory ports': portsOf({ interface: 'memory', arch: 'mdc', op: 5 }),
  };
}
