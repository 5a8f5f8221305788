// The processor's instructions for the channels. The kernel stops before each; `obstacleTo` says
// whether it must wait, and `perform` carries it out.
import { formatNumber } from "../notation.ts";
import type { Obstacle } from "../run-loop.ts";
import { ADDRESS_MASK, CHANNELS, fieldsOf, MICROSECOND } from "./architecture.ts";
import type { Channel } from "./channel.ts";
import { unitAt } from "./devices/catalogue.ts";
import { Printer } from "./devices/printer.ts";
import { TapeUnit } from "./devices/tape-unit.ts";
import type { Operation } from "./instructions.ts";
import type { Multiplexor } from "./multiplexor.ts";

const SELECTS = new Set(["RDS", "WRS", "BSR", "BSF", "WEF", "REW", "RUN", "SDN"]);
const COPIES = new Set(["CPY", "CAD", "LDA"]);
/** In the 704 compatibility modes: where the counter is stored, and where each trap goes. */
const Compatibility = { location: 0o40000, select: 0o40001, copy: 0o40002 } as const;
const Sense = {
  restoreTraps: 0o14,
  resetChannel: 0o352,
  printerEntry: 0o360,
  printerExits: 10,
} as const;
/** How long a channel takes to pass on an order that moves no tape past the head. */
const ORDER_TIME = 10 * MICROSECOND;

export interface Request {
  operation: Operation;
  /** The effective address. */
  y: number;
}

/** From 0. Outside 0 to 7, the address is a 704's: a drum, the CRT, or a unit with no channel. */
function channelOf(y: number): number {
  return ((y >> 9) & 0o17) - 1;
}

function trapOf(
  { core: { cpu } }: Multiplexor,
  { operation: { action }, y }: Request,
): number | undefined {
  if (COPIES.has(action)) return cpu.copyTrap ? Compatibility.copy : undefined;
  const isSense = (action === "PSE" || action === "MSE") && y !== Sense.restoreTraps;
  return cpu.selectTrap && (isSense || SELECTS.has(action)) ? Compatibility.select : undefined;
}

function fault(message: string): Obstacle {
  return { kind: "halted", message, failed: true };
}

function waitUntil(time: number, { now, due }: Multiplexor): Obstacle {
  return { kind: "waiting", microseconds: (Math.min(time, due) - now) / MICROSECOND };
}

function obstacleToSelect(
  io: Multiplexor,
  { operation: { action }, y }: Request,
): Obstacle | undefined {
  const channel = io.channels[channelOf(y)];
  if (!channel) return undefined;
  if (channel.inOperation) return waitUntil(io.due, io);
  const place = unitAt(channelOf(y), y & 0o777);
  if (!place) {
    return fault(
      `${action} ${formatNumber(y, 8, 15)} names no tape, reader, punch or printer; other units are not supported`,
    );
  }
  const unit = io.units.get(place.name);
  if (!unit) return fault(`${action} selects ${place.name}, which is not attached`);
  const refusal = unit.refusal({ action, binary: place.binary });
  if (refusal) return refusal.hungry ? { kind: "idle" } : fault(`${place.name} ${refusal.reason}`);
  const readyAt = unit instanceof TapeUnit ? unit.state.readyAt : 0;
  return readyAt > io.now ? waitUntil(readyAt, io) : undefined;
}

export function obstacleTo(io: Multiplexor, request: Request): Obstacle | undefined {
  const { action, channel = 0 } = request.operation;
  if (trapOf(io, request) !== undefined) return undefined;
  if (SELECTS.has(action)) return obstacleToSelect(io, request);
  const waits = action === "LCH" && io.channels[channel].state.control === "running";
  return waits ? waitUntil(io.due, io) : undefined;
}

/** Says how long the channel is kept busy. */
function moveTape(
  unit: TapeUnit,
  { state }: Channel,
  action: string,
  binary: boolean,
  now: number,
): number {
  if (action === "WEF") {
    if (!unit.writeMark()) state.tapeCheck = true;
    state.endOfTape ||= unit.pastEndMarker;
    return unit.pace.gap;
  }
  if (action === "BSR" || action === "BSF") {
    const { time, metLoadPoint } = unit.backspace(action === "BSF");
    state.beginningOfTape ||= metLoadPoint;
    return time + ORDER_TIME;
  }
  if (action === "SDN") unit.state.highDensity = binary;
  else unit.rewind(now, action === "RUN");
  return ORDER_TIME;
}

function select(io: Multiplexor, { operation: { action }, y }: Request): void {
  const channel = io.channels[channelOf(y)];
  const place = channel && unitAt(channelOf(y), y & 0o777);
  const unit = place && io.units.get(place.name);
  if (!place) io.core.cpu.ioCheck = 1;
  else if (action === "RDS" || action === "WRS")
    channel.select(place.name, action === "WRS", place.binary, io.now);
  else if (unit instanceof TapeUnit)
    channel.state.due = io.now + moveTape(unit, channel, action, place.binary, io.now);
}

/** Says whether to skip the next instruction. */
function sense(io: Multiplexor, { operation: { action }, y }: Request): boolean {
  if (y === Sense.restoreTraps) io.trapsInhibited = false;
  const channel = io.channels[channelOf(y)];
  const order = y & 0o777;
  if (channel && order === 0) {
    const indicator = action === "PSE" ? "beginningOfTape" : "endOfTape";
    const wasOn = channel.state[indicator];
    channel.state[indicator] = false;
    return !wasOn;
  }
  if (!channel || action === "MSE") return false;
  if (order === Sense.resetChannel) channel.reset();
  const printer = io.units.get(`PR${CHANNELS[channelOf(y)]}`);
  if (!(printer instanceof Printer)) return false;
  const exit = order - Sense.printerEntry;
  if (exit >= 1 && exit <= Sense.printerExits) printer.pulse(exit);
  return exit === 0 && printer.pageIsFull;
}

/** The address allows command and end-of-file traps, and the decrement tape checks; A is lowest. */
function enable(io: Multiplexor, word: number): void {
  const { address, decrement } = fieldsOf(word);
  for (const [index, { state }] of io.channels.entries()) {
    state.trapsOnCommand = ((address >> index) & 1) === 1;
    state.trapsOnCheck = ((decrement >> index) & 1) === 1;
  }
  io.trapsInhibited = false;
}

/** An indicator that is enabled for trapping is left for the trap. */
function testIndicator(
  io: Multiplexor,
  { state }: Channel,
  { operation: { action }, y }: Request,
): void {
  const indicator = action === "TEF" ? "endOfFile" : "tapeCheck";
  const taken = state[indicator] && !(action === "TEF" ? state.trapsOnCommand : state.trapsOnCheck);
  if (taken) state[indicator] = false;
  io.core.kernel.transfer(y, taken);
}

function loadChannel(
  io: Multiplexor,
  channel: Channel,
  { operation: { action }, y }: Request,
): void {
  if (action === "RCH" || channel.state.control === "awaiting") channel.load(y);
  else io.core.cpu.ioCheck = 1;
}

/** Says whether traps must wait until the instruction after this one has run. */
export function perform(io: Multiplexor, request: Request): boolean {
  const { core } = io;
  const { operation, y } = request;
  const { action } = operation;
  const channel = io.channels[operation.channel ?? 0];
  const trap = trapOf(io, request);
  let next = core.cpu.counter;
  if (trap !== undefined) {
    core.storeLocation(Compatibility.location, next);
    Object.assign(core.cpu, { selectTrap: 0, copyTrap: 0, addressMask: ADDRESS_MASK });
    next = trap;
  } else if (action === "TEF" || action === "TRC") {
    testIndicator(io, channel, request);
    next = core.cpu.fetch;
  } else if (SELECTS.has(action)) select(io, request);
  else if (COPIES.has(action)) core.cpu.ioCheck = 1;
  else if (action === "ENB") enable(io, core.read(y));
  else if (action === "SCH") core.write(y, channel.word);
  else if (action === "RCH" || action === "LCH") loadChannel(io, channel, request);
  else if (sense(io, request)) next++;
  core.kernel.goTo(next);
  io.now += operation.time;
  io.review();
  return ["RDS", "WRS", "ENB"].includes(action) || (action === "PSE" && y === Sense.restoreTraps);
}
