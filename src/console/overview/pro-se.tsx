// Off-network, a user is called by these two IDs instead of a URI.
import type { VNode } from 'preact';
import type { Contact } from '../../mc/profile/edits/contacts.js';
import { Field } from '../controls/form.js';

export function ProSeFields({ required }: { required: boolean }): VNode {
  const fields = (
    <>
      <Field label="Discovery group ID" name="discoveryGroup" required={required} hint="6 hexadecimal digits" />
      <Field label="User info ID" name="userInfo" required={required} hint="12 hexadecimal digits" />
    </>
  );
  if (required) return fields;
  return (
    <details>
      <summary>Off-network (ProSe) IDs</summary>
      <div class="form">
        {fields}
        <p class="quiet">Left empty, any that the profile has stay as they are.</p>
      </div>
    </details>
  );
}

export function proSeOf(field: (name: string) => string): Contact['proSe'] {
  const [discoveryGroup, userInfo] = [field('discoveryGroup'), field('userInfo')];
  return discoveryGroup || userInfo ? { discoveryGroup, userInfo } : undefined;
}
