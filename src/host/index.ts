export { type CallOptions, Client, type ClientOptions } from './client.js';
export type { DeviceUsage } from './device-pool.js';
export type { Device, DeviceConnection, DeviceFrame, DeviceStatus } from './devices/device.js';
export { listDevices, registerDevice } from './devices/registry.js';
export { type Domain, FourStep } from './large/four-step.js';
export { MlKem, type MlKemEncapsulation, type MlKemKeys, type MlKemLevel } from './mlkem/kem.js';
export type { Operand, Vector } from './operands.js';
export type { Division, Polynomial } from './poly/polynomial.js';
export { Polynomials } from './poly/ring.js';
