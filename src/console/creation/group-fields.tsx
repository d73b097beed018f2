import type { VNode } from 'preact';
import { TextInput, Tick } from '../controls/inputs.js';
import { KNOWN_GROUPS, useKnownGroups } from '../groups/known.js';

export interface GroupEntry {
  readonly uri: string;
  readonly name: string;
  readonly implicit: boolean;
}

export const NEW_GROUP: GroupEntry = { uri: '', name: '', implicit: false };

interface Props {
  readonly groups: readonly GroupEntry[];
  readonly onChange: (groups: readonly GroupEntry[]) => void;
}

export function GroupFields({ groups, onChange }: Props): VNode {
  const { datalist, nameAfter } = useKnownGroups();
  return (
    <>
      {groups.map((group, position) => {
        const set = (changes: Partial<GroupEntry>): void => onChange(groups.with(position, { ...group, ...changes }));
        return (
          <div class="fields" role="group" aria-label={`Group ${position + 1}`}>
            <TextInput
              label="Group ID"
              type="uri"
              required
              list={KNOWN_GROUPS}
              value={group.uri}
              onChange={(uri) => set({ uri, name: nameAfter(group, uri) })}
            />
            <TextInput label="Group name" value={group.name} onChange={(name) => set({ name })} />
            <Tick label="Joins at sign-in" value={group.implicit} onChange={(implicit) => set({ implicit })} />
            {groups.length > 1 && (
              <button type="button" class="plain" onClick={() => onChange(groups.toSpliced(position, 1))}>
                Remove
              </button>
            )}
          </div>
        );
      })}
      {datalist}
      <div>
        <button type="button" onClick={() => onChange([...groups, NEW_GROUP])}>
          Add another group
        </button>
      </div>
    </>
  );
}
