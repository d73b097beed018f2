import type { VNode } from 'preact';
import { Page } from '../controls/page.js';
import { linkToPage, type Route } from '../route.js';
import { ColleagueForm } from './colleague-form.js';
import { ProfileForm } from './profile-form.js';

export function NewProfilePage({ route }: { route: Route }): VNode {
  const isCopy = route.tab === 'copy';
  return (
    <Page title="New profile">
      <nav class="tabs" aria-label="Ways to begin">
        <a href={linkToPage('new-profile')} aria-current={isCopy ? undefined : 'page'}>
          Fill in a form
        </a>
        <a href={linkToPage('new-profile', { tab: 'copy' })} aria-current={isCopy ? 'page' : undefined}>
          Copy a colleague
        </a>
      </nav>
      <div class="card sheet">{isCopy ? <ColleagueForm /> : <ProfileForm />}</div>
    </Page>
  );
}
