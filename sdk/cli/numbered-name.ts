// Output names that take the number of a page or picture: `page-%d.png`, or `page-%03d.png`.
const NUMBER = /%(?:0?([1-9]))?d/g;

export function isNumbered(name: string): boolean {
  return name.search(NUMBER) >= 0;
}

/** With no width, a number gets enough zeros before it that `count` files sort in order. */
export function numberedName(name: string, number: number, count: number): string {
  return name.replace(NUMBER, (_, width?: string) =>
    String(number).padStart(Number(width ?? String(count).length), "0"),
  );
}
