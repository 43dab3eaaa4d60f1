import { expect, test } from 'vitest';
import { drawConfigs } from '../verify/sweep/draw.mjs';

test('the sweep draws frames past 4,096 points, and wide primes at 32 points or more', () => {
  const cores = drawConfigs(41, 600)
    .map((draw) => draw())
    .filter((config) => config.interface !== 'dma');
  const isWide = ({ q = '0' }) => BigInt(q.split(',')[0]) > 2n ** 72n;
  expect(cores.some(({ logn }) => logn > 12)).toBe(true);
  expect(cores.some((config) => config.logn >= 5 && isWide(config))).toBe(true);
});
