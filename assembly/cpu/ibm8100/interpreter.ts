// The interpreter. Its inner loop looks at nothing but a count: whatever needs more, such as an
// exception or a change of masks, ends that loop and is dealt with around it.
import { Decoder, gather } from "./decoder";
import { callPsv, changeLevel, dispatch, programException } from "./levels";
import { cpu, Sequel } from "./state";
import { Storage } from "./storage";

function interpret(): u32 {
  let address: u32;
  let next = cpu.address;
  let executed: u32 = 0;
  do {
    address = next;
    const place = Storage.isInCode(address) ? Storage.codePlace(address) : gather(address);
    next = Decoder.execute(place, address, executed);
  } while (++executed < cpu.quota);
  cpu.address = cpu.sequel === Sequel.Exception ? address : next;
  cpu.clock += executed;
  return executed;
}

/** Whether the processor can go on without the host. */
function conclude(): bool {
  const sequel = cpu.sequel;
  cpu.bypassing = sequel === Sequel.NewLevel;
  if (sequel === Sequel.InputOutput) return false;
  cpu.sequel = Sequel.None;
  if (sequel === Sequel.Exception) programException(cpu.detail);
  else if (sequel === Sequel.CallPsv) callPsv(0);
  else if (sequel === Sequel.NewLevel) changeLevel(cpu.detail);
  return sequel !== Sequel.Channel && cpu.checkStop === 0;
}

/** Runs from one to `budget` instructions, for `microseconds` at most, and counts them. */
export function run(budget: u32, microseconds: u32): u32 {
  cpu.deadline = cpu.clock + microseconds;
  let executed: u32 = 0;
  do {
    cpu.quota = cpu.bypassing ? 1 : min(budget - executed, <u32>(cpu.deadline - cpu.clock));
    executed += interpret();
  } while (conclude() && executed < budget && cpu.clock < cpu.deadline && dispatch());
  // What is left in these depends on how the run was sliced, and a snapshot should not.
  cpu.deadline = cpu.quota = 0;
  return executed;
}
