// The exports of assembly/rpg that the system itself calls. Compiled programs import the rest.

export interface Kernel {
  allocate(size: number): number;
  release(address: number, size: number): void;
  createSpace(size: number, tag: number): bigint;
  resizeSpace(pointer: bigint, size: number): void;
  destroySpace(pointer: bigint): void;
  createProcedure(tableIndex: number, activation: number): bigint;
  enterProcedure(pointer: bigint, frame: number): number;
  heapResize(pointer: bigint, size: bigint, limit: bigint, group: number): bigint;
  heapFree(pointer: bigint): void;
  heapFreeGroup(group: number): void;
  resolve(pointer: bigint, length: number): number;
  extent(pointer: bigint): number;
  stringLength(pointer: bigint, limit: number): number;
  createStack(): bigint;
  destroyStack(bottom: bigint): void;
  hostProcedure(frame: number): number;
  pad(address: number, length: number, blank: number): void;

  parseNumber(
    result: number,
    text: number,
    length: number,
    blankIsZero: number,
    groups: number,
  ): void;
  formatNumber(text: number, value: number, point: number, leadingZero: number): number;
  edit(text: number, value: number, mask: number): void;
  loadPacked(result: number, address: number, digits: number, scale: number): void;
  loadZoned(result: number, address: number, digits: number, scale: number): void;
  storePacked(address: number, digits: number, value: number): void;
  storeZoned(address: number, digits: number, value: number): void;
  loadBinary(address: number, size: number, signed: number): bigint;
  storeBinary(address: number, size: number, value: bigint): void;
  testMoment(result: number, text: number, length: number, pattern: number): number;
  parseMoment(result: number, text: number, length: number, pattern: number): void;
  formatMoment(text: number, moment: number, pattern: number): void;
}
