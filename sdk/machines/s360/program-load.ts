// Initial program loading: 24 bytes go to address 0, and the channel chains on from address 8.
import { ChannelStatus, emptySubchannel, Flag } from "./channel-program.ts";
import { deviceName } from "./channels.ts";
import { Sense, UnitStatus } from "./devices/device.ts";
import type { Unit } from "./unit.ts";

const READ = 0x02;
const DEVICE_ADDRESS = 2;

export function beginLoad(unit: Unit): void {
  const flags = Flag.chainCommand | Flag.suppressLength;
  unit.startWith({ ...emptySubchannel(), command: READ, flags, count: 24, next: 8 });
}

/** Once the channel program has ended: loads the PSW, or says why not. */
export function finishLoad(unit: Unit): string | undefined {
  const { unitStatus, channelStatus, next } = unit.acceptInterruption();
  const word = `the command word before address ${next.toString(16).toUpperCase()}`;
  const causes: [number, string][] = [
    [channelStatus & ChannelStatus.programCheck, `${word} is not valid, or points outside storage`],
    [unitStatus & UnitStatus.unitException, "the deck or file ended too soon"],
    [unit.state.sense & Sense.interventionRequired, "it is not ready"],
    [unit.state.sense & Sense.commandReject, "it rejected a command"],
    [unitStatus & UnitStatus.unitCheck, "unit check"],
    [channelStatus & ChannelStatus.incorrectLength, `a record has the wrong length for ${word}`],
  ];
  const cause = causes.find(([applies]) => applies !== 0)?.[1];
  if (cause) return `IPL from ${deviceName(unit.address)} failed: ${cause}`;
  const { kernel, view } = unit.core;
  view.setUint16(DEVICE_ADDRESS, unit.address);
  kernel.loadPsw(view.getBigUint64(0));
  return undefined;
}
