import type { Caller } from '../access/caller.js';
import type { Address } from '../xcap/address.js';
import { Conflict } from '../xcap/conflict.js';
import { parseNodeSelector } from '../xcap/selector.js';
import type { Context } from './context.js';
import { EditsRefused, type Edit, type Outcome } from './edit.js';
import { list } from './read.js';
import { storedProfile } from './stored-profile.js';
import { write } from './write.js';

const MARKER = 'Pre-selected-indication';

/** Makes a profile its user's pre-selected one, in one write with the profile that loses the mark. */
export async function preselect(context: Context, caller: Caller, address: Address): Promise<Outcome[]> {
  const judged = await storedProfile(context, caller, address);
  const { namespace, prefix, edition, numbered } = await context.work('outline', judged, judged.body.length);
  if (!numbered) {
    const error = Conflict.of('constraint-failure', `a profile of ${edition} has no pre-selection`);
    throw new EditsRefused([{ index: 0, address, error }]);
  }

  const selector = parseNodeSelector(`*/${MARKER}`, '', namespace);
  const mark: Edit = {
    address,
    selector,
    body: Buffer.from(`<${prefix}${MARKER}/>`),
    precondition: { ifMatch: [judged.etag] },
  };
  const unmark = (await list(context, caller, address))
    .filter((other) => other.summary.preselected && other.address.name !== address.name)
    .map((other): Edit => ({ address: other.address, selector, precondition: { ifMatch: [other.etag] } }));
  return write(context, caller, [mark, ...unmark], { action: 'move pre-selection' });
}
