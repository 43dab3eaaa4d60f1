import { expect, test } from 'vitest';
import { synthesizeDesign } from '../../src/flows/index.js';
import { designOf } from './support.js';

/** What `proteus synth` gives today. Lower a figure when a change earns it. */
const REFERENCES = [
  { config: { logq: 28, logn: 5 }, most: { lut: 1435, ff: 2325, dsp: 4, bram36: 0, pathPs: 2454 } },
  {
    config: { q: '12289', logn: 11, arch: 'mdc', laneLayout: 'split', direction: 'forward' },
    most: { lut: 1974, ff: 2966, dsp: 10, bram36: 1, pathPs: 2454 },
  },
];

test.each(REFERENCES)('$config does not grow', async ({ config, most }) => {
  const report = await synthesizeDesign(designOf(config));
  for (const [figure, limit] of Object.entries(most))
    expect(report[figure], figure).toBeLessThanOrEqual(limit);
  // A delay that fell out of its RAM would also show as fewer of these.
  expect(report.bram36).toBe(most.bram36);
  expect(report.cells.SRL16E).toBeGreaterThan(0);
});
