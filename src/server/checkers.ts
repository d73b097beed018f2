import type { Usage } from '../mc/usage.js';
import type { Verdict } from '../mc/verdict.js';
import { packageFile } from '../runtime/package-file.js';
import { Thread } from '../runtime/thread.js';
import type { Address } from '../xcap/address.js';
import { usagesOf, type UsageSettings } from './usages.js';

export interface CheckCall {
  readonly bytes: Uint8Array;
  readonly address: Address;
}

// A large document can take seconds, so it has a thread of its own and ordinary writes do not wait for it.
const LARGE_BYTES = 128 << 10;

/** The usages of a server, with their checks moved off the thread that answers requests. */
export function startCheckers(settings: UsageSettings): { usages: Usage[]; close: () => Promise<unknown> } {
  const start = (): Thread<CheckCall, Verdict> => new Thread(packageFile('dist/server/check-thread.js'), settings);
  const [ordinary, large] = [start(), start()];
  const check: Usage['check'] = (bytes, address) =>
    (bytes.length > LARGE_BYTES ? large : ordinary).call({ bytes, address });
  return {
    usages: usagesOf(settings).map((usage) => (usage.check ? { ...usage, check } : usage)),
    close: () => Promise.all([ordinary.close(), large.close()]),
  };
}
