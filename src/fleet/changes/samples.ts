import { documentPath } from '../../xcap/address.js';
import type { Fleet } from '../fleet.js';
import type { Step } from './plan.js';

export interface Sample {
  readonly document: string;
  readonly diff: string;
}

const MOST = 8;

/** Keeps the difference of the first step of each kind: editions differ, and their profiles are much alike. */
export function createSampler({ documents, worker }: Fleet): { offer(step: Step): Promise<void>; samples(): Sample[] } {
  const samples: Sample[] = [];
  const kinds = new Set<string>();
  return {
    async offer({ edit: { address, body: after }, kind }) {
      if (kinds.has(kind) || samples.length === MOST) return;
      kinds.add(kind);
      // If it has changed since it was planned, its edit fails, and this sample is never shown.
      const before = (await documents.store.read(address))?.body;
      const path = documentPath(address);
      samples.push({
        document: path,
        diff: await worker.call('difference', { path, before, after }),
      });
    },
    samples: () => samples,
  };
}
