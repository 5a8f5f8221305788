// The logical input devices of a graphics field, and the queue of what they have sent.
import { fail, oneOf } from "../errors.ts";
import type { Point } from "../geometry.ts";
import type { Owner } from "../picture.ts";

export const enum InputType {
  Choice = 1,
  Locator,
  Pick,
  String,
  Stroke,
}

export const INPUT_NAMES = ["choice", "locator", "pick", "string", "stroke"] as const;
export const MAX_STROKE_POINTS = 1024;

export const enum Choice {
  Enter = 0,
  FunctionKey = 1,
  LightPen = 2,
  Attention = 4,
  Clear = 5,
  DataKey = 8,
  Button = 10,
}
const CHOICES = [0, 1, 2, 4, 5, 8, 10];

export interface LogicalDevice {
  type: InputType;
  id: number;
  enabled: boolean;
  echo: number;
  /** On the page. */
  at?: Point;
  /** The elements that GSIDVF and GSIDVI set, from 1. */
  reals: Record<number, number | undefined>;
  integers: Record<number, number | undefined>;
  text: string;
  mostPoints: number;
}

export type InputRecord = { id: number } & (
  | { type: InputType.Choice; key: number }
  | { type: InputType.Locator; inside: number; x: number; y: number }
  | { type: InputType.Pick; owners: Owner[] }
  | { type: InputType.String; text: string }
  | { type: InputType.Stroke; flags: number[]; x: number[]; y: number[] }
);

export class GraphicsInput {
  readonly queue: InputRecord[] = [];
  /** The record that GSREAD gave last. */
  current: InputRecord | undefined;
  readonly #devices = new Map<string, LogicalDevice>();

  get enabled(): LogicalDevice[] {
    return [...this.#devices.values()].filter((device) => device.enabled);
  }

  device(type: number, id: number): LogicalDevice {
    oneOf("the type of an input device", type, [1, 2, 3, 4, 5]);
    oneOf(`the id of a ${INPUT_NAMES[type - 1]} device`, id, type === 1 ? CHOICES : [1]);
    const key = `${type}/${id}`;
    const device = this.#devices.get(key) ?? {
      type,
      id,
      enabled: false,
      echo: 0,
      reals: {},
      integers: {},
      text: "",
      mostPoints: MAX_STROKE_POINTS,
    };
    this.#devices.set(key, device);
    return device;
  }

  /** For the calls that initialise one. */
  disabledDevice(type: number, id: number): LogicalDevice {
    const device = this.device(type, id);
    if (device.enabled) fail("order", `the ${INPUT_NAMES[type - 1]} device is enabled`);
    return device;
  }

  record<T extends InputType>(type: T): Extract<InputRecord, { type: T }> {
    const { current } = this;
    if (current?.type === type) return current as Extract<InputRecord, { type: T }>;
    const found = current ? `is from the ${INPUT_NAMES[current.type - 1]} device` : "is empty";
    return fail("order", `there is no ${INPUT_NAMES[type - 1]} data: the input record ${found}`);
  }
}
