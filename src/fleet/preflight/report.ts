import type { Service } from '../../mc/services.js';

/** The clients whose ways are known, from their source: second-hand, and not from a live network. */
export const CLIENTS = ['mcop', 'openmcx'] as const;
export type Client = (typeof CLIENTS)[number];
export const CLIENT_NAMES: Readonly<Record<Client, string>> = { mcop: 'MCOP', openmcx: 'openMCX' };

export const STEPS = [
  'initial-configuration',
  'default-profile',
  'ue-configuration',
  'profile',
  'service-configuration',
  'group',
] as const;

export interface Remark {
  readonly level: 'note' | 'fail';
  readonly cause: string;
  readonly cure: string;
}

export interface Step {
  readonly step: (typeof STEPS)[number];
  readonly service: Service | null;
  readonly title: string;
  readonly status: 'ok' | 'note' | 'skipped' | 'fail';
  /** What the client asks for, after the XCAP root. */
  readonly document: string | null;
  /** The stored document behind the answer. */
  readonly stored: string | null;
  readonly remarks: Remark[];
}

export interface Report {
  readonly user: string;
  readonly device: string | null;
  readonly client: Client | null;
  /** No step fails. */
  readonly ok: boolean;
  readonly steps: Step[];
}

export const fail = (cause: string, cure: string): Remark => ({ level: 'fail', cause, cure });
export const note = (cause: string, cure: string): Remark => ({ level: 'note', cause, cure });
