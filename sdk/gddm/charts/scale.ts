// The range of an axis, where its scale marks fall, and how they are labelled.
import { fail } from "../errors.ts";
import type { Axis } from "./chart.ts";
import type { Options } from "./options.ts";

export interface Scale {
  start: number;
  end: number;
  isLogarithmic: boolean;
  marks: number[];
  minorMarks: number[];
  labels: string[];
}

export const MONTHS =
  "JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER".split(
    " ",
  );
export const DAYS = "MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY".split(" ");
const MOST_MARKS = 10000;
const SLACK = 1e-9;

/** From 0 at the axis's start to 1 at its end. */
export function fractionOf({ start, end, isLogarithmic }: Scale, value: number): number {
  if (!isLogarithmic) return (value - start) / (end - start);
  return value > 0 ? Math.log(value / start) / Math.log(end / start) : -1;
}

/** 1, 2 or 5 times a power of ten. */
function roundInterval(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return ([1, 2, 5].find((step) => step * power >= least * (1 - SLACK)) ?? 10) * power;
}

function multiples(interval: number, low: number, high: number): number[] {
  const first = Math.ceil(low / interval - SLACK);
  const count = Math.floor(high / interval + SLACK) - first + 1;
  if (!(count <= MOST_MARKS)) fail("overflow", `an axis would have more than ${MOST_MARKS} marks`);
  return Array.from({ length: Math.max(count, 0) }, (_, index) => (first + index) * interval + 0);
}

/** Each with as many decimals as the one that needs most. */
export function formatNumbers(values: number[], options: Options, leastDecimals = 0): string[] {
  const decimalsOf = (value: number): number => {
    const [digits, exponent] = Number(value.toPrecision(7)).toExponential().split("e");
    return (digits.split(".")[1]?.length ?? 0) - Number(exponent);
  };
  const needed = values.reduce((most, value) => Math.max(most, decimalsOf(value)), 0);
  const decimals = needed > 0 ? Math.max(needed, leastDecimals) : 0;
  return values.map((value) => {
    if (decimals > 8 || Math.abs(value) >= 1e12)
      return String(Number(value.toPrecision(7)).toExponential());
    const [whole, ...fraction] = value.toFixed(decimals).split(".");
    const isGrouped = options.has("PGFS") || Math.abs(value) >= 10000;
    return [isGrouped ? whole.replace(/\B(?=(\d{3})+$)/g, ",") : whole, ...fraction].join(".");
  });
}

function labelsFor(axis: Axis, marks: number[], interval: number, options: Options): string[] {
  const { labels, dates } = axis;
  if (axis.options.has("NOLAB")) return [];
  if (axis.options.has("ALPHANUMERIC"))
    return marks.map((_, index) => labels[index % labels.length] ?? "");
  if (axis.options.has("DATE") && dates) {
    const step = axis.options.has("SKIPMONTH") ? Math.round(interval) : 1;
    const length = options.has("FULL") ? undefined : options.has("LETTER") ? 1 : 3;
    return marks.map((_, index) =>
      dates.names[(dates.first - 1 + index * step) % dates.names.length].slice(0, length),
    );
  }
  const values = marks.map((mark) => mark * axis.factor);
  const isLogarithmic = axis.options.has("LOGARITHMIC");
  return isLogarithmic
    ? values.flatMap((value) => formatNumbers([value], options))
    : formatNumbers(values, options);
}

function extent(values: number[]): [low: number, high: number] {
  const present = values.filter((value) => !Number.isNaN(value));
  if (present.length === 0) return [1, 1];
  return [present.reduce((a, b) => Math.min(a, b)), present.reduce((a, b) => Math.max(a, b))];
}

function logarithmicScale(axis: Axis, values: number[], options: Options): Scale {
  const [low, high] = extent(axis.range ?? values);
  if (low <= 0) fail("argument", "a logarithmic axis takes only values above 0");
  const first = Math.floor(Math.log10(low));
  const last = Math.max(Math.ceil(Math.log10(high)), first + 1);
  const [start, end] = axis.range ?? [10 ** first, 10 ** last];
  const digit = Number(axis.interval.toExponential()[0]);
  const steps = [1, ...(digit > 0 ? multiples(digit, 2, 9) : [])];
  const marks = multiples(1, first, last)
    .flatMap((power) => steps.map((step) => step * 10 ** power))
    .filter((mark) => mark >= Math.min(start, end) && mark <= Math.max(start, end));
  return {
    start,
    end,
    isLogarithmic: true,
    marks,
    minorMarks: [],
    labels: labelsFor(axis, marks, 1, options),
  };
}

/** `room` is how many intervals look well. With `bars`, the marks are the places of that many. */
export function scaleFor(
  axis: Axis,
  values: number[],
  room: number,
  options: Options,
  bars = 0,
): Scale {
  const isNumeric = axis.options.has("NUMERIC");
  if (isNumeric && !bars && axis.options.has("LOGARITHMIC"))
    return logarithmicScale(axis, values, options);
  const withZero = isNumeric && axis.options.has("FORCEZERO") ? [0, ...values] : values;
  const [low, most] = extent(axis.range ?? (bars ? [0.5, bars + 0.5] : withZero));
  const high = most > low ? most : low + Math.max(1, Math.abs(low));
  const fitting = roundInterval((high - low) / Math.max(room, 1));
  const interval = bars ? 1 : axis.interval || (isNumeric || axis.name === "y" ? fitting : 1);
  const rounded = [Math.floor(low / interval + SLACK), Math.ceil(high / interval - SLACK)];
  const [start, end] =
    axis.range ?? (bars ? [low, high] : rounded.map((steps) => steps * interval));
  const span = [Math.min(start, end), Math.max(start, end)] as const;
  const marks = multiples(interval, ...span);
  const minorMarks =
    axis.minorTicks > 0 ? multiples(interval / (axis.minorTicks + 1), ...span) : [];
  return {
    start,
    end,
    isLogarithmic: false,
    marks,
    minorMarks,
    labels: labelsFor(axis, marks, interval, options),
  };
}
