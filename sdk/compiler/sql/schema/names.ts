// SQL names have up to 128 characters, and the system's names of files and fields ten.

export function isSystemName(name: string): boolean {
  return /^[A-Z$#@£§][A-Z\d_$#@£§]{0,9}$/.test(name);
}

/** A name that is too long gives its first five characters and a number, as in CUSTO00001. */
export function systemName(name: string, isTaken: (candidate: string) => boolean): string {
  if (isSystemName(name)) return name;
  const stem = name
    .toUpperCase()
    .replace(/[^A-Z\d$#@]/g, "_")
    .replace(/^[\d_]/, "Q")
    .slice(0, 5)
    .padEnd(5, "_");
  for (let number = 1; ; number++) {
    const candidate = stem + String(number).padStart(5, "0");
    if (!isTaken(candidate)) return candidate;
  }
}
