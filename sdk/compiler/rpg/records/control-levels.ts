// Control breaks: a control field that differs from the last one sets on its level and all below.
import type { Code } from "../../ir/code.ts";
import { type Address, type Expression, i32, ValueType } from "../../ir/expression.ts";
import { copyBytes } from "../../semantics/text.ts";
import { switchUsed } from "../indicators.ts";
import type { ModuleState } from "../scope.ts";
import type { RecordType } from "./inputs.ts";
import { commonWidth, emitKey, keyFields } from "./keys.ts";

export const LEVELS = [1, 2, 3, 4, 5, 6, 7, 8, 9];

export class ControlLevels {
  private readonly held: { level: number; width: number; key: Address }[];
  /** Whether a record with control fields has come to detail time; without any such, whether any record has. */
  private readonly primed: Address;
  private readonly priming: Address;

  constructor(
    types: RecordType[],
    private readonly module: ModuleState,
  ) {
    this.held = LEVELS.flatMap((level) => {
      const width = commonWidth(types.map((type) => keyFields(type, "level", level)));
      return width > 0 ? [{ level, width, key: module.code.slot(width) }] : [];
    });
    [this.primed, this.priming] = [module.code.slot(), module.code.slot()];
  }

  restart(code: Code): void {
    for (const { key, width } of this.held) code.kernel("pad", key, width, 0);
    code.store(this.primed, 0);
    code.store(this.priming, Number(this.held.length === 0));
  }

  test(code: Code, type: RecordType, record: Expression): void {
    for (const { level, width, key } of this.held) {
      const fields = keyFields(type, "level", level);
      if (fields.length === 0) continue;
      const fresh = code.work(width);
      emitKey(code, fields, record, fresh, this.module);
      code.store(this.priming, 1);
      code.when(
        i32.below(code.kernelValue(ValueType.I32, "mismatch", fresh, key, width), width),
        () => {
          copyBytes(code, key, fresh, width);
          switchUsed(
            code,
            LEVELS.slice(0, level).map((each) => `L${each}`),
            true,
            this.module,
          );
        },
      );
    }
  }

  /** There is nothing to total before the first group. */
  hasTotals(): Expression {
    return i32.load(this.primed);
  }

  reachDetail(code: Code): void {
    code.store(this.primed, i32.load(this.priming));
  }
}
