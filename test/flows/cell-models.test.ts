// The project's own cell models must not be kinder than the chips.
import { expect, it } from 'vitest';
import { runBench, withModels } from './support/netlist.js';

/** Clocks one cell twice with `data` at 0, then at 1, and gives `word`. It is laid out as a netlist is. */
async function wordOf(family, type, parameters, pins) {
  const settings = Object.entries(parameters).map(([name, value]) => `    .${name}(${value})`);
  const bench = [
    'module bench;',
    '  reg clk = 0, data = 0;',
    '  wire word;',
    `  ${type} ${settings.length > 0 ? `#(\n${settings.join(',\n')}\n  ) ` : ''}block (${pins});`,
    '  initial begin',
    '    repeat (2) begin #1 clk = 1; #1 clk = 0; data = 1; end',
    '    $display("word %b", word);',
    '  end',
    'endmodule',
  ];
  return /^word (.)$/m.exec(runBench(await withModels(family, bench.join('\n'))))[1];
}

const tied = (value, names) => names.map((name) => `.${name}(${value})`).join(', ');
const numbered = (name, length) => Array.from({ length }, (_, i) => `${name}${i}`);

const RAMB = { WRITE_WIDTH_A: 1, READ_WIDTH_B: 1 };
const RAMB_PINS = `.CLKARDCLK(clk), .CLKBWRCLK(clk), .DIADI({16{data}}), .DOBDO(word),
    ${tied(1, ['ENARDEN', 'ENBWREN', 'WEA'])},
    ${tied(0, ['ADDRARDADDR', 'ADDRBWRADDR', 'WEBWE', 'RSTRAMARSTRAM', 'RSTRAMB'])}`;
const DP16KD = { DATA_WIDTH_A: 1, DATA_WIDTH_B: 1, WRITEMODE_A: '"READBEFOREWRITE"' };
const DP16KD_PINS = `.CLKA(clk), .CLKB(clk), .DIA0(data), .DOB0(word),
    ${tied(1, ['CEA', 'CEB', 'WEA'])}, ${tied(0, ['WEB', 'RSTA', 'RSTB'])},
    ${tied(0, [...numbered('ADA', 14), ...numbered('ADB', 14), ...numbered('CSA', 3), ...numbered('CSB', 3)])}`;
const M10K_PINS = `.CLK1(clk), .A1DATA(data), .B1DATA(word), .B1EN(1), ${tied(0, ['A1EN', 'A1ADDR', 'B1ADDR'])}`;
const uramPins = (writer, reader) => `.CLK(clk), .DIN_${writer}(data), .DOUT_${reader}(word),
    .BWE_${writer}(9'h1ff), ${tied(1, ['EN_A', 'EN_B', `RDB_WR_${writer}`])},
    ${tied(0, [`RDB_WR_${reader}`, 'ADDR_A', 'ADDR_B', 'RST_A', 'RST_B', 'SLEEP'])}`;

it.each([
  ['RAMB18E1', '0', 'xc7', { ...RAMB, WRITE_MODE_A: '"READ_FIRST"' }, RAMB_PINS],
  ['RAMB18E1', 'x', 'xc7', { ...RAMB, WRITE_MODE_A: '"WRITE_FIRST"' }, RAMB_PINS],
  ['URAM288', '1', 'xc7', {}, uramPins('A', 'B')],
  ['URAM288', '0', 'xc7', {}, uramPins('B', 'A')],
  ['DP16KD', 'x', 'ecp5', DP16KD, DP16KD_PINS],
  ['MISTRAL_M10K', 'x', 'intel', {}, M10K_PINS],
])('%s reads %s as the other port writes 1 over 0', async (type, word, family, settings, pins) => {
  expect(await wordOf(family, type, settings, pins)).toBe(word);
});

it.each([
  ['RAMB18E1', 'an output register', 'xc7', { ...RAMB, DOB_REG: 1 }, RAMB_PINS],
  ['DSP48E2', 'a data register', 'xc7', {}, ''],
  ['URAM288', 'a pipeline register', 'xc7', { OREG_B: '"TRUE"' }, uramPins('A', 'B')],
  ['DP16KD', 'an output register', 'ecp5', { ...DP16KD, REGMODE_B: '"OUTREG"' }, DP16KD_PINS],
  ['MULT18X18D', 'REG_OUTPUT_CLK', 'ecp5', { REG_OUTPUT_CLK: '"CLK0"' }, ''],
])('%s refuses %s', async (type, what, family, settings, pins) => {
  await expect(wordOf(family, type, settings, pins)).rejects.toThrow(`${what} is not modelled`);
});
