// Multiplies a batch of polynomials by one other, modulo X^16 + 1, on a simulated core.
//   node examples/batch-product.mjs [DEVICE]
import { Client, generate } from 'proteus-ntt';

const design = generate(
  { q: '12289', logn: 4, ring: 'negacyclic', function: 'multiply' },
  'generated/example-product',
);
const client = await Client.open(design, { device: process.argv[2] ?? 'icarus' });

const frame = (...coefficients) =>
  Array.from({ length: client.size }, (_, i) => coefficients[i] ?? 0n);
const batch = [frame(1n, 1n), frame(1n, 2n, 3n), frame(...Array(15).fill(0n), 1n)];

try {
  for (const product of await client.multiply(batch, frame(1n, 1n))) console.log(product.join(' '));
  console.log(client.usage);
} finally {
  await client.close();
}
