// The JSON of the routes under /fleet. The commands and the console use these types.
import { z } from 'zod';
import { SERVICES } from '../../../mc/services.js';
import { documentField, etagField } from '../shapes.js';

const time = z.iso.datetime();
const text = z
  .string()
  .max(2000)
  .regex(/^[^\0\p{Cs}]*$/u, 'remove the NUL character or the half of a surrogate pair');
const name = text.min(1);
const changesetId = z.int().describe('The number of a changeset');

export const changesetKey = z
  .string()
  .regex(/^[\w-]{8,100}$/, 'give 8 to 100 letters, digits and hyphens, such as a UUID')
  .describe('Chosen by the client, so that it can ask /fleet/changesets for the outcome if the answer is lost');
export const changesetMessage = z
  .string()
  .regex(/^[^\p{Cc}\p{Cs}]{0,1000}$/u, 'give one line of at most 1000 characters')
  .describe('Why');

const pageOf = <Item extends z.ZodType>(item: Item): z.ZodObject<{ total: z.ZodInt; items: z.ZodArray<Item> }> =>
  z.object({ total: z.int().describe('Of all pages'), items: z.array(item) });

/** Conditions on profiles, combined with "and". All but `q` are exact. */
export const filter = z.strictObject({
  organisation: text.optional().describe('Empty for the profiles that name none'),
  group: name.optional().describe('Among its groups'),
  emergencyGroup: name.optional().describe('The target of one of its emergency calls or alerts'),
  service: z.enum(SERVICES).optional(),
  finding: name.optional(),
  status: z.enum(['enabled', 'disabled']).optional(),
  q: name.optional().describe('Any part of the user, a name, the organisation or a group, whatever its case'),
});

export const selection = filter.extend({
  all: z.literal(true).optional().describe('Needed if there is no other condition'),
  users: z.array(name).optional(),
  documents: z.array(documentField).optional(),
  except: z.array(documentField).optional(),
});

export const SORTS = ['user', 'name', 'organisation', 'modified'] as const;
export const DELIVERY_STATES = ['fetched', 'notified', 'pending'] as const;

const state = z.enum(DELIVERY_STATES);
const group = z.object({ uri: z.string(), name: z.string().optional() });

const profileRow = z.object({
  document: documentField,
  etag: etagField,
  modified: time,
  user: z.string(),
  name: z.string().optional(),
  organisation: z.string().optional(),
  service: z.enum(SERVICES),
  edition: z.string().optional(),
  profileName: z.string().optional(),
  enabled: z.boolean(),
  groups: z.array(group),
  emergencyGroups: z.array(z.string()),
  findings: z.array(z.string()),
  delivery: state,
  lastFetch: time.nullable().describe('By its owner, of any revision; to within an hour'),
});
export const profilePage = pageOf(profileRow);

export const findingCount = z.object({
  id: z.string(),
  documents: z.int(),
  profiles: z.int().describe('Among the documents'),
  title: z.string(),
  cure: z.string(),
});
export const findingCounts = z.object({
  items: z.array(findingCount).describe('The most frequent first'),
  rechecking: z.boolean().describe('The rules have changed, and some documents are still counted by the old ones'),
});

export const documentWithFinding = z.object({
  document: documentField,
  auid: z.string(),
  xui: z.string(),
  name: z.string(),
});
export const findingPage = pageOf(documentWithFinding);

const groupRow = group.extend({
  members: z.int().describe('Profiles that have it among their groups'),
  emergency: z.int().describe('Profiles whose emergency target it is'),
  document: documentField.nullable().describe('Its group document'),
  disagreements: z.int().describe('Users whom only their profiles, or only the group document, call members'),
});
export const groupPage = pageOf(groupRow);
export const groupDetail = groupRow.extend({
  notInDocument: pageOf(z.string()).describe('Users whose profile has the group, and whom its document lacks'),
  notInProfile: pageOf(z.string()).describe('Users in the group document, none of whose profiles has the group'),
});

const deliveryCounts = z.object({ fetched: z.int(), notified: z.int(), pending: z.int() });
export const delivery = z.object({
  document: documentField,
  user: z.string(),
  name: z.string().optional(),
  state,
  modified: time.describe('When the current tag was stored'),
  fetched: time.nullable().describe('When its owner first got the current tag'),
  notified: time.nullable().describe('When its owner first answered a NOTIFY of the current tag'),
  lastFetch: profileRow.shape.lastFetch,
});
export const deliveryPage = pageOf(delivery).extend({ counts: deliveryCounts });

export const changeset = z.object({
  id: changesetId,
  time,
  caller: z.string(),
  message: z.string(),
  documents: z.int(),
  delivery: deliveryCounts.optional().describe('Of its profiles that still exist'),
});
export const changesetPage = z.object({
  items: z.array(changeset).describe('Newest first'),
  next: changesetId.nullable().describe('`before` of the next page'),
});
export const changedDocument = z.object({
  document: documentField,
  user: z.string(),
  effect: z.enum(['created', 'changed', 'deleted']),
  revision: z.int(),
  changedSince: z.boolean(),
});
export const changesetDetail = changeset.extend({ delivery: deliveryCounts, items: z.array(changedDocument) });

export const difference = z.object({ document: documentField, diff: z.string().describe('A unified diff') });

export const overview = z.object({
  profiles: z.int(),
  disabled: z.int().describe('Profiles'),
  services: z.array(z.object({ service: z.enum(SERVICES), profiles: z.int() })),
  organisations: z.array(
    z.object({
      name: z.string().describe('Empty for the profiles that name none'),
      profiles: z.int(),
      services: z.partialRecord(z.enum(SERVICES), z.int()),
    }),
  ),
  findings: findingCounts,
  changesets: z.array(changeset).describe('The newest five, with their delivery'),
  subscriptions: z.int().nullable().describe('null if this node takes none'),
  store: z.object({
    kind: z.enum(['sqlite', 'memory', 'postgres']),
    problem: z.string().nullable().describe('Why this node is not ready'),
  }),
});

const fleetEdit = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('add-group'), uri: name, name: name.optional(), implicit: z.boolean().optional() }),
  z.strictObject({ kind: z.literal('remove-group'), uri: name }),
  z.strictObject({ kind: z.literal('replace-group'), uri: name, with: name, name: name.optional() }),
  z.strictObject({ kind: z.literal('emergency-group'), uri: name }),
  z.strictObject({ kind: z.literal('permission'), name, value: z.boolean() }),
  z.strictObject({ kind: z.literal('status'), enabled: z.boolean() }),
]);

const writing = {
  dryRun: z.boolean().optional().describe('Tell what would happen, and store nothing'),
  message: changesetMessage.optional(),
  key: changesetKey.optional(),
};
export const changeRequest = z.strictObject({
  selection,
  edits: z
    .array(fleetEdit)
    .min(1)
    .max(100)
    .describe('Applied in this order: replace, add, emergency group, remove, permission, status'),
  force: z.boolean().optional().describe('Even if an emergency call or alert is left without a target'),
  skipUnknown: z.boolean().optional().describe('Even if some of `users` or `documents` have no profile'),
  ...writing,
});
export const undoRequest = z.strictObject({
  changeset: changesetId,
  skipChanged: z.boolean().optional().describe('Leave alone what has changed since, or is no longer kept'),
  ...writing,
});
export const rosterRequest = z.strictObject({ selection, format: z.enum(['csv', 'xlsx']) });

export const obstacle = z.object({
  subject: z.string().describe('A document; for `unknown`, a user or a document'),
  kind: z
    .enum(['failed', 'emergency', 'unknown', 'changed', 'not-kept'])
    .describe('`force` overrides emergency, `skipUnknown` unknown, and `skipChanged` the last two'),
  message: z.string(),
});

export const changeResult = z.object({
  changeset: changesetId.nullable().describe('null if nothing was stored'),
  changed: z.array(documentField),
  unchanged: z.int().describe('Profiles that were already so; for an undo, the documents skipped'),
  samples: z.array(difference).describe('Of a dry run'),
  findings: z.array(findingCount).describe('Those that the changed profiles did not have before'),
  outOfScope: z
    .array(z.enum(SERVICES))
    .describe('The services that the token has no scope for; their profiles were not looked at.'),
  overridden: z.array(obstacle).describe('What was forced or skipped'),
});

export const progress = z.object({
  step: z.enum(['selecting', 'editing', 'checking', 'storing', 'listing']),
  done: z.int(),
  total: z.int(),
});
export const refusal = z.object({
  status: z.int().describe('What HTTP would have answered'),
  message: z.string(),
  obstacles: z.array(obstacle),
});
export const rosterResult = z.object({
  rows: z.int(),
  bytes: z.int(),
  unknown: z.array(z.string()).describe('Those of `users` and `documents` that have no profile'),
});

/** A long answer is whole only if its last line is `result` or `refused`. */
export const lineOf = (result: z.ZodType): z.ZodType =>
  z.union([
    z.object({ progress }),
    z.object({ data: z.base64().describe('The next part of a file') }),
    z.object({ result }),
    z.object({ refused: refusal }),
  ]);
export const listingLineOf = (item: z.ZodType): z.ZodType =>
  z.union([z.object({ items: z.array(item) }), lineOf(z.object({ rows: z.int() }))]);
export type Line<Result> =
  { progress: ProgressJson } | { data: string } | { result: Result } | { refused: RefusalJson };

export type FilterJson = z.infer<typeof filter>;
export type SelectionJson = z.infer<typeof selection>;
export type ProfileRow = z.infer<typeof profileRow>;
export type ProfilePage = z.infer<typeof profilePage>;
export type FindingCount = z.infer<typeof findingCount>;
export type FindingCounts = z.infer<typeof findingCounts>;
export type DocumentWithFinding = z.infer<typeof documentWithFinding>;
export type FindingPage = z.infer<typeof findingPage>;
export type GroupRow = z.infer<typeof groupRow>;
export type GroupPage = z.infer<typeof groupPage>;
export type GroupDetail = z.infer<typeof groupDetail>;
export type DeliveryCounts = z.infer<typeof deliveryCounts>;
export type DeliveryJson = z.infer<typeof delivery>;
export type DeliveryPage = z.infer<typeof deliveryPage>;
export type ChangesetJson = z.infer<typeof changeset>;
export type ChangesetPage = z.infer<typeof changesetPage>;
export type ChangedDocument = z.infer<typeof changedDocument>;
export type ChangesetDetail = z.infer<typeof changesetDetail>;
export type Difference = z.infer<typeof difference>;
export type Overview = z.infer<typeof overview>;
export type FleetEditJson = z.infer<typeof fleetEdit>;
export type ChangeRequest = z.infer<typeof changeRequest>;
export type UndoRequest = z.infer<typeof undoRequest>;
export type RosterRequest = z.infer<typeof rosterRequest>;
export type ObstacleJson = z.infer<typeof obstacle>;
export type ChangeResult = z.infer<typeof changeResult>;
export type ProgressJson = z.infer<typeof progress>;
export type RefusalJson = z.infer<typeof refusal>;
export type RosterResult = z.infer<typeof rosterResult>;
