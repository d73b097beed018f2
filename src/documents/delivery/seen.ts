const SLOTS = 1 << 19;

/**
 * Tells whether it has been given these texts before, by a hash of 53 bits, in 4 MiB however many there are.
 * It may forget, which costs its caller only a look at the store.
 */
export function createSeen(): (period: number, ...texts: string[]) => boolean {
  const slots = new Float64Array(SLOTS);
  return (period, ...texts) => {
    let [low, high] = [period ^ 0x811c9dc5, period];
    for (const text of texts) {
      // One step past the end, which parts the texts.
      for (let index = 0; index <= text.length; index++) {
        const unit = index < text.length ? text.charCodeAt(index) : -1;
        low = Math.imul(low ^ unit, 0x01000193);
        high = Math.imul(high ^ (high >>> 15) ^ unit, 0x2c1b3c6d);
      }
    }
    const hash = (high >>> 11) * 2 ** 32 + (low >>> 0);
    const slot = (high ^ (low >>> 13)) & (SLOTS - 2);
    if (slots[slot] === hash || slots[slot + 1] === hash) return true;
    slots[slot + 1] = slots[slot] ?? 0;
    slots[slot] = hash;
    return false;
  };
}
