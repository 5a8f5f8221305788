// The variables of a running CL procedure, as commands read and set them.

import { Fault } from "../../../assembly/rpg/abi.ts";
import type { CompiledCommand } from "../../compiler/cl/commands.ts";
import { sizeOf, type Type } from "../../compiler/semantics/types.ts";
import { GreenbarError } from "../../core/error.ts";
import { Area } from "../apis/area.ts";
import { faultException } from "../exception.ts";
import type { SystemState } from "../job.ts";
import type { CommandValue } from "./parameters.ts";

export class StoredValue implements CommandValue {
  readonly name: string | undefined;
  readonly type: Type;

  constructor(
    private readonly system: SystemState,
    { name, type }: CompiledCommand["values"][number],
    readonly pointer: bigint,
  ) {
    this.name = name;
    this.type = type;
  }

  get(): string {
    const { type, pointer } = this;
    const { runtime, values } = this.system;
    const size = sizeOf(type);
    // A caller may have passed less than was declared: a constant has 32 bytes.
    if (type.kind === "text" && type.prefix === 0) {
      const length = Math.min(size, runtime.kernel.extent(pointer));
      return runtime.readText(runtime.kernel.resolve(pointer, length), length).padEnd(size);
    }
    const address = runtime.kernel.resolve(pointer, size);
    return type.kind === "indicator"
      ? runtime.readText(address, 1)
      : String(values.read(type, address));
  }

  set(value: string | number): void {
    const { type } = this;
    const area = new Area(this.system, this.pointer);
    if (type.kind !== "number") {
      area.setText(String(value), sizeOf(type));
      return;
    }
    const [whole, fraction = ""] = String(value).split(".");
    try {
      area.write(type, `${whole.trim() || 0}.${fraction.slice(0, type.decimals)}`);
    } catch (error) {
      throw error instanceof GreenbarError ? faultException(Fault.Overflow) : error;
    }
  }
}
