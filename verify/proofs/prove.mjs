// Proves the catalogue, or the entries whose names contain one of the arguments.
import { CATALOGUE } from './catalogue.mjs';
import { check } from './solver.mjs';

const words = process.argv.slice(2);
const entries = CATALOGUE.filter(
  ({ name }) => words.length === 0 || words.some((word) => name.includes(word)),
);
if (entries.length === 0) {
  console.error(
    ['No proof has such a name. They are:', ...CATALOGUE.map(({ name }) => name)].join('\n  '),
  );
  process.exit(2);
}

const results = [];
for (const group of new Set(entries.map((entry) => entry.group))) {
  const started = performance.now();
  const members = entries.filter((entry) => entry.group === group);
  const checked = await check(members.flatMap(({ name, build }) => build(name)));
  for (const { name, ok, refuted, controls, flaw } of checked) {
    console.log(`${ok ? 'proved' : 'FAILED'}  ${name}; ${refuted} of ${controls} controls refuted`);
    if (flaw) console.log(flaw);
  }
  console.log(`        ${group} took ${Math.round((performance.now() - started) / 1000)} s`);
  results.push(...checked);
}

const total = (key) => results.reduce((sum, result) => sum + result[key], 0);
console.log(
  `${total('proved')} of ${results.length} properties proved, ${total('refuted')} of ${total('controls')} controls refuted`,
);
process.exitCode = results.every(({ ok }) => ok) ? 0 : 1;
