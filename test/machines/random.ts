// Seeded random choices (mulberry32). Fixtures depend on this exact sequence.
export function randomSource(seed) {
  let state = seed;
  const word = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return (mixed ^ (mixed >>> 14)) >>> 0;
  };
  const below = (limit) => word() % limit;
  return {
    word,
    below,
    oneIn: (odds) => below(odds) === 0,
    pick: (choices) => choices[below(choices.length)],
    bytes(length) {
      const bytes = new Uint8Array(length);
      for (let index = 0; index < length; index++) bytes[index] = word();
      return bytes;
    },
  };
}
