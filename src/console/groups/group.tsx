import type { VNode } from 'preact';
import type { GroupDetail } from '../../http/api/fleet/shapes.js';
import { ON_ANY_CHANGE, useLoaded } from '../api/use-loaded.js';
import { Awaited } from '../controls/awaited.js';
import { Card } from '../controls/card.js';
import { Tile } from '../controls/count.js';
import { Page } from '../controls/page.js';
import { linkTo, linkToPage } from '../route.js';
import { useSession } from '../session.js';
import { counted, figure } from '../words.js';
import { Members } from './members.js';

export function GroupPage({ uri }: { uri: string }): VNode {
  const { fleet } = useSession().api;
  const loaded = useLoaded(() => fleet.group(uri), [], ON_ANY_CHANGE);
  const name = loaded.value?.name;
  return (
    <Page title={name ?? uri} lead={name && uri} back={['All groups', linkToPage('groups')]}>
      <Awaited loaded={loaded}>{(group) => <Group group={group} />}</Awaited>
    </Page>
  );
}

function Group({ group }: { group: GroupDetail }): VNode {
  const { uri, members, emergency, document, disagreements, notInDocument, notInProfile } = group;
  return (
    <>
      <div class="tiles">
        <Tile label="Members" value={figure(members)} href={linkToPage('profiles', { group: uri })}>
          profiles that have this group
        </Tile>
        <Tile
          label="Emergency target of"
          value={figure(emergency)}
          href={linkToPage('profiles', { emergencyGroup: uri })}
        >
          profiles whose calls or alerts go to it
        </Tile>
        {document ? (
          <Tile
            label="Group document"
            value={disagreements > 0 ? 'Disagrees' : 'Agrees'}
            tone={disagreements > 0 ? 'warning' : 'good'}
            href={linkTo({ document })}
          >
            with the profiles{disagreements > 0 && `, on ${counted(disagreements, 'user')}`}
          </Tile>
        ) : (
          <Tile label="Group document" value="None here">
            another server may hold it
          </Tile>
        )}
      </div>
      {disagreements > 0 && (
        <div class="columns">
          <Users title="Missing from the group document" users={notInDocument}>
            Their profiles have the group, but its document does not list them, so a group server may refuse their
            calls.
          </Users>
          <Users title="Missing the group in their profile" users={notInProfile}>
            The group document lists them, but no profile of theirs has the group, so their radios do not offer it.
          </Users>
        </div>
      )}
      <div class="columns">
        <Members title="Members" filter={{ group: uri }} />
        <Members title="Whose emergency target it is" filter={{ emergencyGroup: uri }} />
      </div>
    </>
  );
}

function Users(props: { title: string; users: GroupDetail['notInDocument']; children: string }): VNode | null {
  const { title, users, children } = props;
  if (users.total === 0) return null;
  return (
    <Card title={title} action={<span class="badge warning">{counted(users.total, 'user')}</span>}>
      <p class="quiet intro">{children}</p>
      <ul class="rows scrolls">
        {users.items.map((user) => (
          <li key={user}>
            <a href={linkToPage('profiles', { text: user })}>{user}</a>
          </li>
        ))}
        {users.total > users.items.length && <li class="quiet">and {figure(users.total - users.items.length)} more</li>}
      </ul>
    </Card>
  );
}
