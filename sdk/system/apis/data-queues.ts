// QSNDDTAQ, QRCVDTAQ, QCLRDTAQ and QMHQRDQD. Sending, and receiving what is there, never wait.
import { type Entry, KEY_ORDERS, keyBytes, keyOf, type Search } from "../data/data-queue.ts";
import { escapeMessage } from "../exception.ts";
import type { Job } from "../job.ts";
import type { SystemObject } from "../objects/kinds.ts";
import { NAME_LENGTH } from "../objects/names.ts";
import type { ApiCall, ApiFamily } from "./api.ts";
import { type Field, fillReceiver, layOut } from "./receiver.ts";

type Queue = SystemObject<"*DTAQ">;

enum Send {
  Length = 2,
  Data,
  KeyLength,
  Key,
}

enum Receive {
  Length = 2,
  Data,
  Wait,
  Order,
  KeyLength,
  Key,
  SenderLength,
  Sender,
  Remove,
  Room,
  ErrorCode,
}

enum SenderInformation {
  Returned = 0,
  Available = 4,
  Names = 8,
  Size = 44,
}

/** IBM's default for the entries that a new queue has room for. */
const FIRST_ENTRIES = 16;
const PLUS = 0xf;
const NEGATIVE_SIGNS = [0xb, 0xd];

/** The queues that a job has used, by the bytes of their names, for as long as names keep their meaning. */
class KnownQueues {
  private changes = -1;
  private known: { names: Uint8Array; queue: Queue }[] = [];

  constructor(private readonly job: Job) {}

  find(call: ApiCall): Queue | Promise<Queue> {
    const { runtime, system } = this.job;
    if (this.changes !== system.catalog.changes) this.known = [];
    this.changes = system.catalog.changes;
    const name = runtime.kernel.resolve(call.args[0], NAME_LENGTH);
    const library = runtime.kernel.resolve(call.args[1], NAME_LENGTH);
    const { bytes } = runtime;
    for (const { names, queue } of this.known) {
      let at = 0;
      while (
        at < NAME_LENGTH &&
        bytes[name + at] === names[at] &&
        bytes[library + at] === names[NAME_LENGTH + at]
      )
        at++;
      if (at === NAME_LENGTH) return queue;
    }
    return this.lookUp(call);
  }

  private async lookUp(call: ApiCall): Promise<Queue> {
    const [name, library] = [call.at(0), call.at(1)];
    const names = Uint8Array.of(...name.bytes(NAME_LENGTH), ...library.bytes(NAME_LENGTH));
    const queue = await this.job.objects.get("*DTAQ", {
      name: name.text(NAME_LENGTH),
      library: library.text(NAME_LENGTH),
    });
    this.known = [{ names, queue }, ...this.known.slice(0, 15)];
    return queue;
  }
}

function withQueue(use: (call: ApiCall, queue: Queue) => unknown): (call: ApiCall) => unknown {
  return (call) => {
    const queue = call.job.parts.get(KnownQueues).find(call);
    return queue instanceof Promise ? queue.then((found) => use(call, found)) : use(call, queue);
  };
}

/** A packed number of a few digits, read without making text of it. */
function count(call: ApiCall, index: number, digits: 3 | 5): number {
  const { runtime } = call.job;
  const start = runtime.kernel.resolve(call.args[index] ?? 0n, (digits + 1) / 2);
  const { bytes } = runtime;
  let value = 0;
  for (let at = 0; at < digits; at++) {
    const digit = (bytes[start + (at >> 1)] >> (at & 1 ? 0 : 4)) & 0xf;
    if (digit > 9) return Number(call.at(index).packed(digits));
    value = value * 10 + digit;
  }
  return NEGATIVE_SIGNS.includes(bytes[start + (digits >> 1)] & 0xf) ? -value : value;
}

function setLength({ job: { runtime }, args }: ApiCall, length: number): void {
  const start = runtime.kernel.resolve(args[Receive.Length], 3);
  const digit = (power: number): number => Math.floor(length / power) % 10;
  const { bytes } = runtime;
  bytes[start] = (digit(10000) << 4) | digit(1000);
  bytes[start + 1] = (digit(100) << 4) | digit(10);
  bytes[start + 2] = (digit(1) << 4) | PLUS;
}

function keyAt(call: ApiCall, lengthIndex: number): string {
  const length = call.has(lengthIndex) ? count(call, lengthIndex, 3) : 0;
  return length > 0 ? keyOf(call.at(lengthIndex + 1).view(length)) : "";
}

function send(call: ApiCall, queue: Queue): void {
  const length = count(call, Send.Length, 5);
  const { maxLength } = queue.value.shape;
  if (length < 1 || length > maxLength) throw escapeMessage("CPF2498", length, maxLength);
  const { runtime, attributes } = call.job;
  const key = keyAt(call, Send.KeyLength);
  const start = runtime.kernel.resolve(call.args[Send.Data], length);
  queue.value.send(queue, runtime.slice(start, length), key, attributes);
}

/** The order is at `index`, and the key's length and the key follow. */
function searchAt(call: ApiCall, index: number, queue: Queue): Search | undefined {
  const key = keyAt(call, index + 1);
  queue.value.checkKey(queue, key);
  if (key === "") return undefined;
  const given = call.at(index).text(2);
  const order = KEY_ORDERS.find((each) => each === given);
  if (!order) throw escapeMessage("CPF9504", given);
  return { order, key };
}

function describeSender(call: ApiCall, { sender }: Entry): void {
  const room = count(call, Receive.SenderLength, 3);
  if (room === 0) return;
  if (room < SenderInformation.Names) throw escapeMessage("CPF9505", room);
  const area = call.at(Receive.Sender);
  const available = sender ? SenderInformation.Size : SenderInformation.Names;
  const returned = Math.min(room, available);
  area.setPacked(returned, 7, 0, SenderInformation.Returned);
  area.setPacked(available, 7, 0, SenderInformation.Available);
  if (!sender) return;
  const names = sender.name.padEnd(10) + sender.user.padEnd(10) + sender.number + sender.user;
  area.setText(names, returned - SenderInformation.Names, SenderInformation.Names);
}

function deliver(call: ApiCall, entry: Entry | undefined): void {
  setLength(call, entry?.data.length ?? 0);
  if (!entry) return;
  const { runtime } = call.job;
  const data = call.has(Receive.Room)
    ? entry.data.subarray(0, Math.max(count(call, Receive.Room, 5), 0))
    : entry.data;
  runtime.bytes.set(data, runtime.kernel.resolve(call.args[Receive.Data], data.length));
  if (entry.key !== "") call.at(Receive.Key).setBytes(keyBytes(entry.key));
  if (call.has(Receive.SenderLength)) describeSender(call, entry);
}

/** The entry leaves the queue only once the caller has it, so a bad parameter loses nothing. */
function receive(call: ApiCall, queue: Queue): void | Promise<void> {
  const seconds = count(call, Receive.Wait, 5);
  const search = searchAt(call, Receive.Order, queue);
  const removing = call.has(Receive.Remove) ? call.at(Receive.Remove).text(10) : "*YES";
  if (removing !== "*YES" && removing !== "*NO") throw escapeMessage("CPF9515", removing);
  const { value } = queue;
  const take = (): boolean | undefined => {
    const entry = value.receive(search, false);
    deliver(call, entry);
    if (entry && removing === "*YES") value.receive(search, true);
    return entry && true;
  };
  if (!take() && seconds !== 0) return value.waitFor(call.job, queue, seconds, take).then(() => {});
}

function clear(call: ApiCall, queue: Queue): void {
  const isKeyed = call.has(3) && count(call, 3, 3) > 0;
  queue.value.clear(isKeyed ? searchAt(call, 2, queue) : undefined);
}

/** Format RDQD0100. */
async function describe(call: ApiCall): Promise<void> {
  const format = call.at(2).text(8);
  if (format !== "RDQD0100") throw escapeMessage("CPF3C21", format);
  const { value, text, name, library } = await call.job.objects.get(
    "*DTAQ",
    call.at(3).qualifiedName(),
  );
  const { maxLength, keyLength, sequence, senderId, capacity } = value.shape;
  const flags = `${sequence[1]}${senderId ? "Y" : "N"}N`;
  const fields: Field[] = [
    maxLength,
    keyLength,
    [flags, 3],
    [text, 50],
    ["00", 3],
    value.count,
    value.count,
  ];
  fields.push([name, 10], [library, 10], capacity, FIRST_ENTRIES, capacity);
  fillReceiver(call.at(0), call.at(1).int(), layOut(call.job.runtime.ccsid, fields));
}

export const DATA_QUEUE_PROGRAMS: ApiFamily = {
  QCLRDTAQ: { parameters: [2, 6], errorCode: 5, run: withQueue(clear) },
  QMHQRDQD: { parameters: [4, 4], run: describe },
  QRCVDTAQ: { parameters: [5, 13], errorCode: Receive.ErrorCode, run: withQueue(receive) },
  QSNDDTAQ: { parameters: [4, 8], run: withQueue(send) },
};
