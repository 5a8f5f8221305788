// An assembled program as a file: a storage image, or a deck that loads itself.
import { concatenate } from "../../core/bytes.ts";
import { GreenbarError } from "../../core/error.ts";
import type { Program } from "../machine.ts";
import { COLUMNS } from "../media/cards.ts";
import { integerBytes } from "./assembler/numbers.ts";
import { Flag } from "./channel-program.ts";

const PSW_SIZE = 8;
const CCW_SIZE = 8;
const FIRST_CARD_SIZE = 24;
const Command = { read: 0x02, noOperation: 0x03, transfer: 0x08 };
/** A card of command words loads eight cards of the program, and then the next card like it. */
const CARDS_PER_GROUP = COLUMNS / CCW_SIZE - 2;

/** Storage from address 0. Unless the program puts a PSW there, it gets one for its entry. */
export function coreImage({ segments, entry }: Program): Uint8Array {
  const end = segments.reduce(
    (most, { address, units }) => Math.max(most, address + units.length),
    PSW_SIZE,
  );
  const image = new Uint8Array(end);
  if (segments.every(({ address }) => address >= PSW_SIZE))
    image.set(integerBytes(BigInt(entry), PSW_SIZE));
  else if (entry < PSW_SIZE) {
    const message =
      "the program starts at address 0, where its PSW belongs: give START an origin such as X'200'";
    throw new GreenbarError("BAD_ORIGIN", message);
  }
  for (const { address, units } of segments) image.set(units, address);
  return image;
}

function commandWord(command: number, address: number, count: number, chains = true): number[] {
  const flags = Flag.suppressLength | (chains ? Flag.chainCommand : 0);
  return [command, ...integerBytes(BigInt(address), 3), flags, 0, count >> 8, count & 0xff];
}

function card(bytes: ArrayLike<number>): Uint8Array {
  const columns = new Uint8Array(COLUMNS);
  columns.set(bytes);
  return columns;
}

/** The channel alone loads it. It uses 160 bytes after the program for its command words. */
export function loadDeck(program: Program): Uint8Array {
  const image = coreImage(program);
  const starts = new Set([0]);
  for (const { address, units } of program.segments) {
    const first = address - (address % COLUMNS);
    for (let at = first; at < address + units.length; at += COLUMNS) starts.add(at);
  }
  const scratch = Math.ceil(Math.max(image.length, FIRST_CARD_SIZE) / COLUMNS) * COLUMNS;
  const readCommands = (group: number): number[] => {
    const buffer = scratch + (group % 2) * COLUMNS;
    return [
      ...commandWord(Command.read, buffer, COLUMNS),
      ...commandWord(Command.transfer, buffer, 1),
    ];
  };
  const cards = [card([...image.subarray(0, PSW_SIZE), ...readCommands(0)])];
  const addresses = [...starts];
  for (let group = 0; group * CARDS_PER_GROUP < addresses.length; group++) {
    const end = (group + 1) * CARDS_PER_GROUP;
    const members = addresses.slice(end - CARDS_PER_GROUP, end);
    const reads = members.flatMap((address) => commandWord(Command.read, address, COLUMNS));
    const onward =
      end < addresses.length
        ? readCommands(group + 1)
        : commandWord(Command.noOperation, 0, 1, false);
    cards.push(card([...reads, ...onward]));
    for (const address of members) cards.push(card(image.subarray(address, address + COLUMNS)));
  }
  return concatenate(cards);
}
