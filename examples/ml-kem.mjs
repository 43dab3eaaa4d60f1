// An ML-KEM-768 key exchange with every transform and spectrum product on simulated cores.
// For validating hardware only: it is not constant-time.
//   node examples/ml-kem.mjs [DEVICE]
import { Client, generate, MlKem } from 'proteus-ntt';

const device = process.argv[2] ?? 'icarus';
const open = (job) =>
  Client.open(generate({ preset: 'ml-kem', function: job }, `generated/example-kem-${job}`), {
    device,
  });
const [transform, pointwise] = [await open('transform'), await open('pointwise')];

try {
  const kem = new MlKem(768, { transform, pointwise });
  const [keys] = await kem.generateKeys(1);
  const [sent] = await kem.encapsulate([keys.encapsulationKey]);
  const [received] = await kem.decapsulate([keys.decapsulationKey], [sent.ciphertext]);

  console.log('sender:  ', Buffer.from(sent.sharedSecret).toString('hex'));
  console.log('receiver:', Buffer.from(received).toString('hex'));
  console.log({ transform: transform.usage, pointwise: pointwise.usage });
} finally {
  await Promise.all([transform.close(), pointwise.close()]);
}
