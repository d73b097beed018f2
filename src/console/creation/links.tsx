import type { VNode } from 'preact';
import { Empty } from '../controls/awaited.js';
import { linkToPage } from '../route.js';
import { useSession } from '../session.js';

export function CreationLinks(): VNode | null {
  if (!useSession().mayWrite) return null;
  return (
    <>
      <a class="button primary" href={linkToPage('new-profile')}>
        New profile
      </a>
      <a class="button" href={linkToPage('upload')}>
        Upload
      </a>
    </>
  );
}

export function NoProfiles(): VNode {
  return (
    <Empty title="No profiles yet">
      <p>
        A profile tells a radio who its user is, which groups it has and where an emergency call goes.
        {useSession().mayWrite && ' Make the first one in a form, or upload a spreadsheet of your staff or XML files.'}
      </p>
      <div class="row">
        <CreationLinks />
      </div>
    </Empty>
  );
}
