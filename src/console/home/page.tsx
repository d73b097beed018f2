import type { VNode } from 'preact';
import type { Overview } from '../../http/api/fleet/shapes.js';
import { ON_ANY_CHANGE, useLoaded } from '../api/use-loaded.js';
import { ChangesetTable } from '../changesets/table.js';
import { Awaited } from '../controls/awaited.js';
import { Card } from '../controls/card.js';
import { Notice } from '../controls/notice.js';
import { Page } from '../controls/page.js';
import { CreationLinks, NoProfiles } from '../creation/links.js';
import { FindingList, Rechecking } from '../findings/list.js';
import { linkToPage } from '../route.js';
import { useSession } from '../session.js';
import { counted, sentence } from '../words.js';
import { Organisations } from './organisations.js';
import { Tiles } from './tiles.js';

const EVERY_MS = 5000;
const MOST_FINDINGS = 5;

export function HomePage(): VNode {
  const { fleet } = useSession().api;
  const loaded = useLoaded(fleet.overview, [], { ...ON_ANY_CHANGE, everyMs: EVERY_MS });
  return (
    <Page title="Your fleet" actions={!!loaded.value?.profiles && <CreationLinks />}>
      <Awaited loaded={loaded}>{(overview) => <Fleet overview={overview} />}</Awaited>
    </Page>
  );
}

function Fleet({ overview }: { overview: Overview }): VNode {
  const { profiles, findings, changesets, store } = overview;
  const further = findings.items.length - MOST_FINDINGS;
  const recent = changesets.length > 0 && (
    <Card title="Recent changes" action={<a href={linkToPage('changes')}>All changes</a>}>
      <ChangesetTable changesets={changesets} offersUndo={false} />
    </Card>
  );
  return (
    <>
      {store.problem && <Notice tone="danger">This node is not ready. {sentence(store.problem)}</Notice>}
      {profiles === 0 && <NoProfiles />}
      <Tiles overview={overview} />
      {profiles === 0 ? (
        recent
      ) : (
        <div class="columns">
          <div>
            <Organisations overview={overview} />
            <Card title="Findings by kind" action={<a href={linkToPage('findings')}>How to cure them</a>}>
              {findings.rechecking && <Rechecking />}
              {findings.items.length === 0 && <p class="all-clear">No document has a finding.</p>}
              <FindingList findings={findings.items.slice(0, MOST_FINDINGS)} />
              {further > 0 && <a href={linkToPage('findings')}>{counted(further, 'more kind')}</a>}
            </Card>
          </div>
          <div>
            {recent || (
              <Card title="Recent changes">
                <p class="quiet">Nothing has been changed yet.</p>
              </Card>
            )}
          </div>
        </div>
      )}
    </>
  );
}
