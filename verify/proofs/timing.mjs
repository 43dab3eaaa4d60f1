// Checks that a netlist is a pure pipeline, so that its registers can be read as wires.

/** The age of a constant or a steady input, which agrees with any other. */
const TIMELESS = undefined;

/**
 * Why the Yosys JSON module is not a pipeline of exactly `cycles`, or undefined if it is: every
 * register waits for `enable`, and every path from an input to an output passes that many of them.
 */
export function timingFlaw({ ports, cells }, { cycles, steadyInputs }) {
  const portsOf = (direction) =>
    Object.entries(ports).filter(([, port]) => port.direction === direction);
  const ages = new Map();
  for (const [name, { bits }] of portsOf('input')) {
    for (const bit of bits) ages.set(bit, steadyInputs.includes(name) ? TIMELESS : 0);
  }

  const drivers = new Map();
  for (const [name, { type, connections, parameters }] of Object.entries(cells)) {
    const { D, Q, EN, CLK, Y, ...operands } = connections;
    if (Y) {
      const driver = { name, reads: Object.values(operands).flat(), delay: 0 };
      for (const bit of Y) drivers.set(bit, driver);
      continue;
    }
    const isGated =
      type === '$dffe' && EN[0] === ports.enable.bits[0] && Number(parameters.EN_POLARITY) === 1;
    if (!isGated || CLK[0] !== ports.clk.bits[0]) return `${name} does not wait for enable`;
    for (const [i, bit] of Q.entries()) drivers.set(bit, { name, reads: [D[i]], delay: 1 });
  }

  let flaw;
  const begun = new Set();
  const ageOf = (bit) => {
    const driver = drivers.get(bit);
    if (!driver) return ages.get(bit);
    if (ages.has(driver)) return ages.get(driver);
    if (begun.has(driver)) {
      flaw ??= `${driver.name} is in a loop`;
      return TIMELESS;
    }
    begun.add(driver);
    const [age, other] = new Set(driver.reads.map(ageOf).filter((some) => some !== TIMELESS));
    if (other !== undefined) flaw ??= `${driver.name} mixes cycles ${age} and ${other}`;
    ages.set(driver, age === TIMELESS ? TIMELESS : age + driver.delay);
    return ages.get(driver);
  };
  for (const [name, { bits }] of portsOf('output')) {
    const late = bits.map(ageOf).find((age) => age !== TIMELESS && age !== cycles);
    if (late !== undefined) flaw ??= `${name} takes ${late} cycles, not ${cycles}`;
  }
  return flaw;
}
