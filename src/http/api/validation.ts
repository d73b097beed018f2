import { z } from 'zod';
import { tooLarge } from '../../documents/draft.js';
import { EditsRefused } from '../../documents/edit.js';
import { readStored } from '../../documents/history.js';
import { servedAt } from '../../documents/served.js';
import { write } from '../../documents/write.js';
import { groupAddress, GROUPS_AUID } from '../../mc/group/names.js';
import type { Address } from '../../xcap/address.js';
import { Conflict } from '../../xcap/conflict.js';
import { parseAddress } from '../../xcap/uri.js';
import { readBody } from '../body.js';
import { problemsJson } from './json.js';
import { json, operation, type Call } from './operation.js';
import { documentField, validation, type Validation } from './shapes.js';

export const validationOperations = [
  operation({
    method: 'GET',
    path: '/findings',
    summary: "A stored document's findings, those of its collection included, by today's settings",
    access: 'read',
    query: z.strictObject({ document: documentField }),
    gives: json(validation),
    async handle(call) {
      const address = parseAddress(call.query.document);
      const stored = await readStored(call.documents, call.caller, address);
      return validate(call, () => address, stored.body);
    },
  }),
  operation({
    method: 'POST',
    path: '/validate',
    summary: 'Says whether a document is valid and whether a PUT would take it, and stores nothing',
    access: 'read',
    query: z.strictObject({
      document: documentField.optional().describe('By default, the address that the document gives itself'),
    }),
    takes: { type: 'application/xml' },
    gives: json(validation),
    async handle(call) {
      const { request, reply, documents, query } = call;
      const { limits } = documents;
      const body = await readBody(request, reply, { bytes: limits.documentBytes, refusal: () => tooLarge(limits) });
      return validate(call, () => (query.document ? parseAddress(query.document) : homeOf(call, body)), body);
    },
  }),
];

/** A master is judged as any device's configuration, and a group that is stored as its next revision. */
async function homeOf({ documents, caller }: Call<unknown>, body: Buffer): Promise<Address> {
  const address = await documents.work(
    'ownAddress',
    { body, limits: documents.limits, anyDevice: 'any-device' },
    body.length,
  );
  const isStored = address.auid === GROUPS_AUID && (await servedAt(documents, caller, groupAddress(address.xui)));
  return isStored ? groupAddress(address.xui) : address;
}

async function validate(
  { documents, caller }: Call<unknown>,
  address: () => Address | Promise<Address>,
  body: Buffer,
): Promise<Validation> {
  try {
    const target = await address();
    const [outcome] = await write(documents, caller, [{ address: target, body }], { dryRun: true });
    // A PUT that adds no error to those stored is taken, and counts them among its findings.
    const verdict = outcome?.findingCount ? await documents.usages.of(target).check?.(body, target) : undefined;
    const problems = verdict?.valid === false ? problemsJson(new Conflict(verdict.problems, verdict.omitted)) : [];
    return {
      valid: problems.length === 0,
      storable: true,
      problems,
      findings: [...(outcome?.findings ?? [])],
      findingCount: outcome?.findingCount ?? 0,
    };
  } catch (thrown) {
    const error = thrown instanceof EditsRefused ? thrown.failures[0]?.error : thrown;
    if (!(error instanceof Conflict)) throw error;
    return { valid: false, storable: false, problems: problemsJson(error), findings: [], findingCount: 0 };
  }
}
