// Runs a Verilated testbench until $finish (status 0) or $stop (status 1).
// PROTEUS_CLOCK names its clock input; without one, the testbench's own delays move time.
#include "Vtop.h"
#include "verilated.h"

// These replace Verilator's own, which print a line and, for $stop, dump core.
void vl_finish(const char*, int, const char*) { Verilated::threadContextp()->gotFinish(true); }

void vl_stop(const char*, int, const char*) {
  Verilated::threadContextp()->gotError(true);
  Verilated::threadContextp()->gotFinish(true);
}

int main(int argc, char** argv) {
  VerilatedContext context;
  // Registers power up with fixed random values, which exposes a missing reset in two states.
  context.randReset(2);
  context.randSeed(1);
  context.threads(1);
  context.traceEverOn(VM_TRACE);
  context.commandArgs(argc, argv);
  Vtop top{&context};

#ifdef PROTEUS_CLOCK
  uint64_t half_period = 5;
  for (int exponent = -9; exponent > context.timeprecision(); exponent--) half_period *= 10;
  for (top.PROTEUS_CLOCK = 0; !context.gotFinish(); top.PROTEUS_CLOCK ^= 1) {
    top.eval();
    context.timeInc(half_period);
  }
#else
  for (top.eval(); !context.gotFinish() && top.eventsPending(); top.eval()) {
    context.time(top.nextTimeSlot());
  }
#endif

  top.final();
  return context.gotError() ? 1 : 0;
}
