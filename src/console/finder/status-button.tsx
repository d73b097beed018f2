import type { VNode } from 'preact';
import { OutOfScope } from '../change/out-of-scope.js';
import { DialogButton } from '../controls/dialog-button.js';
import { Field } from '../controls/form.js';
import { linkToChangeset } from '../route.js';
import { useSession } from '../session.js';

interface Props {
  readonly user: string;
  readonly name: string | undefined;
  readonly isEnabled: boolean;
}

/** For a lost radio: all of a user's profiles at once, also those that the search does not show. */
export function StatusButton({ user, name, isEnabled }: Props): VNode {
  const { api, server } = useSession();
  const covered = server.outOfScope.length > 0 ? ' that your sign-in covers' : '';
  const verb = isEnabled ? 'Disable' : 'Enable';
  const change = async (field: (name: string) => string): Promise<void> => {
    const changeset = await api.fleet.change({
      selection: { users: [user] },
      edits: [{ kind: 'status', enabled: !isEnabled }],
      message: field('reason') || `${verb} ${user}`,
    });
    if (changeset === null) throw new Error(`Every profile of this user${covered} is ${verb.toLowerCase()}d already.`);
    location.assign(linkToChangeset(changeset));
  };
  return (
    <DialogButton
      label={verb}
      subject={name ?? user}
      title={`${verb} ${name ?? user}?`}
      confirm={verb}
      destroys={isEnabled}
      onConfirm={change}
    >
      <OutOfScope services={server.outOfScope} />
      <p>
        Every profile of {user}
        {covered} is {verb.toLowerCase()}d at once. You then see whether the radio has fetched that, and can undo it.
      </p>
      <Field label="Reason" name="reason" />
    </DialogButton>
  );
}
