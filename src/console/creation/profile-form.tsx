import type { VNode } from 'preact';
import { SERVICES, TITLES, type Service } from '../../mc/services.js';
import { hasStatus } from '../api/request.js';
import { useLoaded } from '../api/use-loaded.js';
import { Form } from '../controls/form.js';
import { Choice, TextInput } from '../controls/inputs.js';
import { useKept } from '../kept.js';
import { linkTo } from '../route.js';
import { useSession } from '../session.js';
import { documentInWords } from '../words.js';
import { GroupFields, NEW_GROUP, type GroupEntry } from './group-fields.js';

interface Entries {
  readonly user: string;
  readonly name: string;
  readonly organisation: string;
  readonly service: Service;
  readonly index: string;
  readonly groups: readonly GroupEntry[];
  readonly emergencyGroup: string;
  readonly contact: string;
  readonly contactName: string;
}

const EMPTY: Entries = {
  ...{ user: '', name: '', organisation: '', service: 'mcptt', index: '1' },
  ...{ groups: [NEW_GROUP], emergencyGroup: '', contact: '', contactName: '' },
};

export function ProfileForm(): VNode {
  const { api, server } = useSession();
  const [entries, setEntries] = useKept('new-profile', { ...EMPTY, organisation: server.organisations?.[0] ?? '' });
  const bound = (key: Exclude<keyof Entries, 'groups'>): { value: string; onChange: (value: string) => void } => ({
    value: entries[key],
    onChange: (value) => setEntries({ ...entries, [key]: value }),
  });
  const known = useLoaded(api.fleet.overview, []).value?.organisations.flatMap(({ name }) => name || []);
  const groups = entries.groups
    .map(({ uri, name, implicit }) => ({ uri: uri.trim(), name: name.trim() || undefined, implicit }))
    .filter(({ uri }) => uri);
  const emergencyGroup = (groups.find(({ uri }) => uri === entries.emergencyGroup) ?? groups[0])?.uri ?? '';

  const create = async (): Promise<void> => {
    const { document, xml } = await api.compose({
      ...{ service: entries.service, index: Number(entries.index), groups, emergencyGroup },
      user: entries.user.trim(),
      name: entries.name.trim(),
      organisation: entries.organisation.trim(),
      emergencyContact: { uri: entries.contact.trim(), name: entries.contactName.trim() || undefined },
    });
    await api.write(document, xml, null, { message: `Create ${documentInWords(document)}` }).catch((error: unknown) => {
      if (!hasStatus(error, 412)) throw error;
      throw new Error(
        `This user already has ${TITLES[entries.service]} profile ${entries.index}. Choose another index.`,
      );
    });
    setEntries(undefined);
    location.assign(linkTo({ document }));
  };

  return (
    <Form onSubmit={create}>
      <fieldset>
        <legend>Who it is for</legend>
        <div class="fields">
          <TextInput label="User ID" type="uri" required {...bound('user')} />
          <TextInput label="Name" required {...bound('name')} />
        </div>
        <div class="fields">
          <TextInput label="Organisation" required list="organisations" {...bound('organisation')} />
          <Choice label="Service" {...bound('service')}>
            {SERVICES.map((service) => (
              <option value={service}>{TITLES[service]}</option>
            ))}
          </Choice>
          <TextInput label="Index" type="octet" required {...bound('index')} />
        </div>
        <datalist id="organisations">
          {(server.organisations ?? known)?.map((name) => (
            <option value={name} />
          ))}
        </datalist>
      </fieldset>
      <fieldset>
        <legend>Groups</legend>
        <GroupFields groups={entries.groups} onChange={(changed) => setEntries({ ...entries, groups: changed })} />
      </fieldset>
      <fieldset>
        <legend>In an emergency</legend>
        <p class="quiet">
          Group calls and alerts go to the group. Private ones go to the contact, such as a dispatcher.
        </p>
        <div class="fields">
          <Choice label="Emergency group" {...bound('emergencyGroup')} value={emergencyGroup}>
            {groups.length === 0 && <option value="">Add a group first</option>}
            {groups.map(({ uri, name }) => (
              <option value={uri}>{name ?? uri}</option>
            ))}
          </Choice>
          <TextInput label="Emergency contact" type="uri" required {...bound('contact')} />
          <TextInput label="Contact's name" {...bound('contactName')} />
        </div>
      </fieldset>
      <div class="actions">
        <button class="primary">Create</button>
      </div>
    </Form>
  );
}
