import type { VNode } from 'preact';
import type { ProfileRow } from '../../http/api/fleet/shapes.js';
import { TITLES } from '../../mc/services.js';
import { useLoaded } from '../api/use-loaded.js';
import { Awaited } from '../controls/awaited.js';
import { Form } from '../controls/form.js';
import { TextInput } from '../controls/inputs.js';
import { useKept } from '../kept.js';
import { useSession } from '../session.js';
import { counted, figure } from '../words.js';
import { openCopy, WHAT_IS_COPIED } from './copy.js';

const EMPTY = { search: '', colleague: '', user: '', name: '', index: '1' };
const MOST = 6;

export function ColleagueForm(): VNode {
  const session = useSession();
  const { api } = session;
  const [entries, setEntries] = useKept('copy', EMPTY);
  const bound = (key: keyof typeof EMPTY): { value: string; onChange: (value: string) => void } => ({
    value: entries[key],
    onChange: (value) => setEntries({ ...entries, [key]: value }),
  });
  const q = entries.search.trim() || undefined;
  const found = useLoaded(() => api.fleet.profiles({ q, limit: MOST }), [q], { restMs: 200 });

  const copy = async (): Promise<void> => {
    const colleague = found.value?.items.find(({ document }) => document === entries.colleague);
    if (!colleague) throw new Error('Choose the colleague whose profile is to be copied.');
    const { document, profileName = '' } = colleague;
    const xml = await api.textAt(document, (await api.history(document))[0]);
    if (!xml) throw new Error('That profile has just been deleted. Choose another.');
    const [user, displayName] = [entries.user.trim(), entries.name.trim()];
    await openCopy(session, { document, xml }, { user, displayName, profileName, index: Number(entries.index) });
    setEntries(undefined);
  };

  return (
    <Form onSubmit={copy}>
      <fieldset>
        <legend>Whose profile to copy</legend>
        <TextInput label="Find a colleague" {...bound('search')} />
        <Awaited loaded={found}>
          {({ items, total }) => (
            <div class="options">
              {items.map((row) => (
                <Colleague key={row.document} row={row} {...bound('colleague')} />
              ))}
              {total === 0 && !found.isStale && (
                <p class="quiet">{q ? `No profile matches “${q}”.` : 'There is no profile to copy yet.'}</p>
              )}
              {total > MOST && <small>{figure(total - MOST)} more match. Type more to find them.</small>}
            </div>
          )}
        </Awaited>
      </fieldset>
      <fieldset>
        <legend>Who it is for</legend>
        <div class="fields">
          <TextInput label="User ID" type="uri" required {...bound('user')} />
          <TextInput label="Name" required {...bound('name')} />
          <TextInput label="Index" type="octet" required {...bound('index')} />
        </div>
        <p class="quiet">{WHAT_IS_COPIED}</p>
      </fieldset>
      <div class="actions">
        <button class="primary">Continue</button>
      </div>
    </Form>
  );
}

function Colleague(props: { row: ProfileRow; value: string; onChange: (document: string) => void }): VNode {
  const { document, user, name, organisation, service, profileName, enabled, findings } = props.row;
  return (
    <label class="check wraps">
      <input
        type="radio"
        name="colleague"
        checked={document === props.value}
        onChange={() => props.onChange(document)}
      />
      <span>
        <bdi>{name ?? user}</bdi>{' '}
        <small>{[name && user, TITLES[service], profileName, organisation].filter(Boolean).join(' · ')}</small>
      </span>
      {!enabled && <span class="badge warning">Disabled</span>}
      {findings.length > 0 && <span class="badge warning">{counted(findings.length, 'finding')}</span>}
    </label>
  );
}
