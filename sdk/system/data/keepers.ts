// How a store keeps data areas, data queues, user spaces and message queues.
import type { Type } from "../../compiler/semantics/types.ts";
import { messageData } from "../messages/content.ts";
import { type Message, MessageQueue } from "../messages/queue.ts";
import type { Keeper } from "../storage/keeper.ts";
import { DataQueue, keyBytes, keyOf, type QueueShape, type Sender } from "./data-queue.ts";
import { UserSpace } from "./user-space.ts";

export const AREA_KEEPER: Keeper<"*DTAARA"> = {
  snapshot: ({ type, bytes }) => ({ state: type, content: bytes }),
  revive: (snapshots) =>
    snapshots.map(({ state, content }) => ({ type: state as Type, bytes: content.slice() })),
};

export const SPACE_KEEPER: Keeper<"*USRSPC"> = {
  snapshot: (space) => ({
    state: { fill: space.fill, extendable: space.extendable },
    content: space.view(0, space.size),
  }),
  revive: (snapshots, { runtime }) =>
    snapshots.map(({ state, content }) => {
      const { fill, extendable } = state as UserSpace;
      const space = new UserSpace(runtime, content.length, fill);
      space.configure({ extendable });
      space.write(0, content);
      return space;
    }),
};

/** Each entry is the length of its data, the number of its sender, its key and its data. */
enum Stored {
  Length = 0,
  Sender = 2,
  Key = 6,
}

interface QueueState {
  shape: QueueShape;
  senders: (Sender | null)[];
}

const encoded = new WeakMap<
  DataQueue,
  { changes: number; state: QueueState; content: Uint8Array }
>();

/** In the order that they were sent, as far as that matters. */
function encodeQueue(queue: DataQueue): { state: QueueState; content: Uint8Array } {
  const { shape } = queue;
  const entries = [...queue.entries()];
  if (shape.sequence === "*LIFO") entries.reverse();
  const head = Stored.Key + shape.keyLength;
  const content = new Uint8Array(entries.reduce((size, { data }) => size + head + data.length, 0));
  const view = new DataView(content.buffer);
  const numbers = new Map<Sender | undefined, number>();
  let at = 0;
  for (const { data, key, sender } of entries) {
    if (!numbers.has(sender)) numbers.set(sender, numbers.size);
    view.setUint16(at + Stored.Length, data.length);
    view.setUint32(at + Stored.Sender, numbers.get(sender) as number);
    if (key) content.set(keyBytes(key), at + Stored.Key);
    content.set(data, at + head);
    at += head + data.length;
  }
  const senders = [...numbers.keys()].map((each) =>
    each ? { name: each.name, user: each.user, number: each.number } : null,
  );
  return { state: { shape, senders }, content };
}

export const QUEUE_KEEPER: Keeper<"*DTAQ"> = {
  snapshot(queue) {
    const { changes } = queue;
    if (encoded.get(queue)?.changes !== changes)
      encoded.set(queue, { changes, ...encodeQueue(queue) });
    return encoded.get(queue);
  },
  revive: (snapshots) =>
    snapshots.map(({ name, state, content }) => {
      const { shape, senders } = state as QueueState;
      const queue = new DataQueue(shape);
      const view = new DataView(content.buffer, content.byteOffset);
      for (let at = 0; at < content.length; ) {
        const start = at + Stored.Key + shape.keyLength;
        const end = start + view.getUint16(at + Stored.Length);
        const sender = senders[view.getUint32(at + Stored.Sender)] as Sender;
        queue.send(
          name,
          content.subarray(start, end),
          keyOf(content.subarray(at + Stored.Key, start)),
          sender,
        );
        at = end;
      }
      return queue;
    }),
};

type KeptMessage = Pick<Message, "type" | "job" | "sender" | "old"> & {
  content: Omit<Message["content"], "data">;
  data: number[];
  sent: number;
};

/** A message gets a new key, and an inquiry has lost whoever waited for its reply. */
export const MESSAGE_QUEUE_KEEPER: Keeper<"*MSGQ"> = {
  snapshot: ({ messages }, { runtime }) => ({
    state: messages.map(
      ({ content, type, job: { name, user, number }, sender, old, sent }): KeptMessage => {
        const { data: _, ...said } = content;
        const data = content.id ? [...messageData(content, runtime.ccsid)] : [];
        return {
          content: said,
          data,
          type,
          job: { name, user, number },
          sender,
          old,
          sent: sent.getTime(),
        };
      },
    ),
  }),
  revive: (snapshots, system) =>
    snapshots.map(({ name, state }) => {
      const queue = new MessageQueue(name.name);
      for (const { content, data, sent, ...rest } of state as KeptMessage[])
        queue.add({
          ...rest,
          content: { ...content, data: content.id ? Uint8Array.from(data) : undefined },
          key: ++system.lastMessageKey,
          sent: new Date(sent),
          queue,
        });
      return queue;
    }),
};
