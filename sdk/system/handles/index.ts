// greenbar/objects: the data areas, queues and spaces that programs use, from TypeScript.
export { type AreaRange, type AreaShape, type AreaValue, DataArea } from "./data-area.ts";
export { DataQueue, type KeyOptions, type QueueEntry, type QueueOptions } from "./data-queue.ts";
export type { Data, Description, WaitOptions } from "./handle.ts";
export { MessageQueue, type QueuedMessage } from "./message-queue.ts";
export { type SpaceShape, UserSpace } from "./user-space.ts";
