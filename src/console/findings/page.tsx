import type { VNode } from 'preact';
import { ON_ANY_CHANGE, useLoaded } from '../api/use-loaded.js';
import { Awaited, Empty } from '../controls/awaited.js';
import { Page } from '../controls/page.js';
import { useSession } from '../session.js';
import { FindingList, Rechecking } from './list.js';

// A recheck changes the counts without changing a document.
const EVERY_MS = 10_000;

export function FindingsPage(): VNode {
  const { fleet } = useSession().api;
  const loaded = useLoaded(fleet.findings, [], { ...ON_ANY_CHANGE, everyMs: EVERY_MS });
  return (
    <Page title="Findings" lead="Where stored documents fall short of the standard. They are served all the same.">
      <Awaited loaded={loaded}>
        {({ items, rechecking }) => (
          <>
            {rechecking && <Rechecking />}
            {items.length === 0 ? (
              <Empty title={rechecking ? 'No findings so far' : 'No findings'}>
                <p>Every document is checked when it is stored, and again when the rules change.</p>
              </Empty>
            ) : (
              <div class="card">
                <FindingList findings={items} showsCures />
              </div>
            )}
          </>
        )}
      </Awaited>
    </Page>
  );
}
