import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { contentsOf, design, run } from '../sim/support.js';
import { proteus, scratchFolder } from '../support/cli.js';
import { moved, vivado } from './support/vivado.js';

const SCRIPTS = ['create_project.tcl', 'implement.tcl', 'package_ip.tcl'];

const STREAMS = ['s_axis', 'm_axis'];
describe.each([
  { config: {}, top: 'ntt', clock: 'aclk', reset: 'aresetn', buses: STREAMS },
  {
    config: { function: 'pointwise', top: 'product' },
    top: 'product',
    clock: 'aclk',
    reset: 'aresetn',
    buses: ['s_axis', 's_axis_b', 'm_axis'],
  },
  {
    config: { interface: 'memory', arch: 'mdc' },
    top: 'ntt_memory_wrapper',
    clock: 'clk',
    reset: 'rst',
    buses: [],
  },
  {
    config: { interface: 'dma', banks: 2, top: 'kernel' },
    top: 'kernel',
    clock: 'ap_clk',
    reset: 'ap_rst_n',
    buses: ['s_axi_control', 'm_axi_gmem0', 'm_axi_gmem1'],
  },
])('a moved export of $top', ({ config, top, clock, reset, buses }) => {
  it('makes a project whose simulation set passes with nothing but its own files', () => {
    const dir = moved(design(config));
    const { status, error, calls } = vivado(dir, 'create_project.tcl');
    expect({ status, error }).toEqual({ status: 0, error: '' });
    expect(calls[0]).toBe(`create_project -part xc7vx485tffg1157-1 ${top} project`);
    expect(calls).toContain(`set_property top ${top}_testbench {fileset sim_1}`);

    const added = calls
      .flatMap(
        (call) => /^add_files -fileset s\w+ -norecurse (.*)/.exec(call)?.[1].split(' ') ?? [],
      )
      .map((file) => [basename(file), readFileSync(join(dir, file))]);
    const workspace = scratchFolder();
    for (const [name, text] of added) writeFileSync(join(workspace, name), text);
    const verilog = added.map(([name]) => name).filter((name) => name.endsWith('.v'));
    expect(run('iverilog', ['-s', `${top}_testbench`, ...verilog], workspace).status).toBe(0);
    const simulation = run('vvp', ['-n', 'a.out'], workspace);
    expect(simulation).toEqual({ status: 0, output: expect.stringContaining('PASS') });
  });

  it('is implemented out of context, with reports', () => {
    const dir = moved(design(config));
    const { status, error, calls } = vivado(dir, 'implement.tcl');
    expect({ status, error }).toEqual({ status: 0, error: '' });
    expect(calls).toContain(
      `synth_design -mode out_of_context -top ${top} -part xc7vx485tffg1157-1`,
    );
    expect(calls).toContain(`create_clock -name ${clock} -period 6.667 ${clock}`);
    expect(Object.keys(contentsOf(join(dir, 'reports')))).toEqual([
      'routed.dcp',
      'timing.rpt',
      'utilization.rpt',
      'utilization_by_block.rpt',
    ]);
  });

  it('is packaged with its buses, clock and reset', () => {
    const dir = moved(design(config));
    const { status, error, calls } = vivado(dir, 'package_ip.tcl');
    expect({ status, error }).toEqual({ status: 0, error: '' });
    expect(calls.filter((call) => call.startsWith('ipx::associate'))).toEqual([
      ...buses.map((name) => `ipx::associate_bus_interfaces -busif ${name} -clock ${clock} core`),
      `ipx::associate_bus_interfaces -clock ${clock} -reset ${reset} core`,
    ]);
    expect(readFileSync(join(dir, 'ip/component.xml'), 'utf8').split('\n')).toEqual(
      expect.arrayContaining([
        'core supported_families  ',
        'core auto_family_support_level level_2',
      ]),
    );
  });
});

describe('the scripts', () => {
  it.each([
    [{ SETUP_SLACK: '-0.001' }, 'the worst setup slack is -0.001 ns'],
    [{ HOLD_SLACK: '-0.2' }, 'the worst hold slack is -0.2 ns'],
    [{ SETUP_SLACK: 'none' }, 'No path was timed'],
    [{ SETUP_SLACK: '' }, 'No path was timed'],
    [{ SETUP_SLACK: 'inf' }, 'No path was timed'],
  ])('fail on %o, after writing the reports', (slacks, message) => {
    const dir = moved();
    const { status, stdout, error } = vivado(dir, 'implement.tcl', slacks);
    expect({ status, error }).toEqual({ status: 1, error: expect.stringContaining(message) });
    expect(stdout).not.toContain('Timing is met');
    expect(existsSync(join(dir, 'reports/timing.rpt'))).toBe(true);
  });

  it.each(SCRIPTS)('%s stops before any work when a table is missing', (script) => {
    const source = design();
    writeFileSync(join(source.dir, 'rtl/window.mem'), '1\n');
    const dir = moved(source);
    rmSync(join(dir, 'rtl/window.mem'));
    expect(vivado(dir, script)).toMatchObject({
      status: 1,
      error: expect.stringContaining('rtl/window.mem is missing'),
      calls: [],
    });
  });

  it.each(['create_project.tcl', 'package_ip.tcl'])(
    '%s does not overwrite its result',
    (script) => {
      const dir = moved();
      expect(vivado(dir, script).status).toBe(0);
      expect(vivado(dir, script)).toMatchObject({
        status: 1,
        error: expect.stringContaining('already exists'),
        calls: [],
      });
    },
  );

  it('do not package a core whose stream is not recognised', () => {
    const source = design();
    const top = join(source.dir, 'rtl/ntt.v');
    writeFileSync(top, readFileSync(top, 'utf8').replaceAll('m_axis_tvalid', 'valid'));
    const dir = moved(source);
    expect(vivado(dir, 'package_ip.tcl').error).toContain('did not recognise m_axis');
    expect(existsSync(join(dir, 'ip/component.xml'))).toBe(false);
  });
});

describe('the stand-ins', () => {
  it.each([
    ['route_desing', 'invalid command name'],
    ['route_design -fast', 'unknown option -fast'],
    ['read_verilog rtl/absent.v', 'no such file'],
    ['get_ports clock', 'no port clock'],
    ['get_property WNS [get_timing_paths]', 'no property WNS'],
    ['ipx::current_core', 'before ipx::package_project'],
  ])('refuse "%s"', (line, message) => {
    const dir = moved();
    appendFileSync(join(dir, 'implement.tcl'), line);
    const { status, error } = vivado(dir, 'implement.tcl');
    expect({ status, error }).toEqual({ status: 1, error: expect.stringContaining(message) });
  });
});

describe('proteus vivado', () => {
  it('takes a part and a clock, and replaces its own export', () => {
    const { dir } = design();
    expect(proteus(['vivado', dir]).stdout).toContain(`cd ${dir}-vivado`);
    const flags = ['--part', 'xcu250-figd2104-2L-e', '--clock-mhz', '312.5'];
    expect(proteus(['vivado', dir, ...flags]).status).toBe(0);
    const calls = vivado(`${dir}-vivado`, 'implement.tcl').calls.join('\n');
    expect(calls).toContain('-part xcu250-figd2104-2L-e');
    expect(calls).toContain('-period 3.200');
    expect(Object.values(contentsOf(`${dir}-vivado`)).join()).not.toContain(dirname(dir));
  });

  it.each([
    ['--part', 'xc7a35t[exit]'],
    ['--part', ''],
    ['--clock-mhz', '0'],
    ['--clock-mhz', '150000000'],
    ['--clock-mhz', '150MHz'],
    ['--out', ''],
  ])('refuses %s "%s" and writes nothing', (flag, value) => {
    const { dir } = design();
    const { status, stderr } = proteus(['vivado', dir, flag, value], { cwd: dir });
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(flag) });
    expect(existsSync(`${dir}-vivado`)).toBe(false);
  });

  it.each([
    [
      'a missing vector file',
      (dir) => rmSync(join(dir, 'sim/script.mem')),
      'script.mem is missing',
    ],
    ['a name that is Tcl', (dir) => writeFileSync(join(dir, 'rtl/[exit].v'), ''), '[exit].v'],
  ])('refuses a design with %s', (_, damage, message) => {
    const { dir } = design();
    damage(dir);
    const { status, stderr } = proteus(['vivado', dir]);
    expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringContaining(message) });
    expect(existsSync(`${dir}-vivado`)).toBe(false);
  });

  it('leaves the design as it is when told to write over it', () => {
    const { dir } = design();
    const before = contentsOf(dir);
    expect(proteus(['vivado', dir, '--out', dir]).status).toBe(2);
    expect(contentsOf(dir)).toEqual(before);
  });
});
