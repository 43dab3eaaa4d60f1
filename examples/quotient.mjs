// A prover's quotient: where a·b = c on a domain of 64 points, X^64 − 1 divides a·b − c.
// The core has 16 points; the library splits the larger transforms.
//   node examples/quotient.mjs [DEVICE]
import { Client, generate, Polynomials } from 'proteus-ntt';

const SIZE = 64;
const design = generate({ preset: 'babybear', logn: 4 }, 'generated/example-quotient');
const client = await Client.open(design, { device: process.argv[2] ?? 'icarus' });

try {
  const ring = new Polynomials(client);
  const column = (value) => Array.from({ length: SIZE }, (_, row) => value(BigInt(row)) % ring.q);
  const [a, b, c] = await Promise.all([
    ring.fromEvaluations(column((row) => row + 1n)),
    ring.fromEvaluations(column((row) => 3n ** row)),
    ring.fromEvaluations(column((row) => (row + 1n) * 3n ** row)),
  ]);

  const constraint = (await a.multiply(b)).subtract(c);
  const { quotient, remainder } = constraint.divideByVanishing(SIZE);
  console.log(`quotient of degree ${quotient.degree}, remainder [${remainder.coefficients}]`);

  // The verifier's check, at one point off the domain.
  const x = 123456789n;
  const left = (a.evaluate(x) * b.evaluate(x) + ring.q - c.evaluate(x)) % ring.q;
  const right = (quotient.evaluate(x) * (x ** BigInt(SIZE) - 1n)) % ring.q;
  console.log(left === right ? 'the identity holds' : 'the identity fails');
  process.exitCode = left === right ? 0 : 1;
} finally {
  await client.close();
}
