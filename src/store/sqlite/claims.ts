/** Keys that can be claimed once. They need not outlive the process, because its secret does not either. */
export function createClaims(): (key: string, expires: number) => boolean {
  const claimed = new Map<string, number>();
  let nextSweep = 0;
  return (key, expires) => {
    const now = Date.now();
    if (now >= nextSweep) {
      for (const [old, until] of claimed) if (until <= now) claimed.delete(old);
      nextSweep = now + 10_000;
    }
    if ((claimed.get(key) ?? 0) > now) return false;
    claimed.set(key, expires);
    return true;
  };
}
