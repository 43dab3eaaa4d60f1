// Gives a testbench a clock port in place of its own delays, which Verilator builds and runs faster.
`define PROTEUS_EXTERNAL_CLOCK
