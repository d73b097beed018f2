import type { VNode } from 'preact';
import type { Preview } from '../../http/api/preview.js';
import { addressOf } from '../address.js';
import { Card } from '../controls/card.js';
import { DeliveryCard } from '../delivery/card.js';
import type { Editing } from '../document/editing.js';
import { PreflightCard } from '../document/preflight.js';
import { Remarks, type Remark } from '../document/remarks.js';
import { Areas } from './areas.js';
import { Contacts } from './contacts.js';
import { Emergency } from './emergency.js';
import { Facts } from './facts.js';
import { Groups } from './groups.js';
import { Limits } from './limits.js';
import { User } from './user.js';

interface Props {
  readonly preview: Preview;
  readonly remarks: readonly Remark[];
  readonly editing: Editing;
}

/** Findings come and go in the second column, so that no switch moves under the pointer. */
export function Overview({ preview, remarks, editing }: Props): VNode {
  const { groups, areas, sections } = preview.explanation;
  const { document, stored } = editing;
  return (
    <div class="columns uneven">
      <div>
        <User preview={preview} editing={editing} />
        <Groups groups={groups} editing={editing} />
        <Emergency preview={preview} editing={editing} />
        <Contacts preview={preview} editing={editing} />
      </div>
      <div>
        <Remarks remarks={remarks} />
        {stored.etag && <DeliveryCard document={document} etag={stored.etag} />}
        {stored.etag && <PreflightCard user={addressOf(document).xui} />}
        <Limits preview={preview} editing={editing} />
        {areas.length > 0 && <Areas areas={areas} />}
        {sections.map(({ id, title, rows }) => (
          <Card key={id} title={title}>
            <Facts facts={rows} />
          </Card>
        ))}
      </div>
    </div>
  );
}
