import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Notice } from '../controls/notice.js';
import { linkTo, type Route } from '../route.js';
import type { Api } from '../api/api.js';
import { useLoaded } from '../api/use-loaded.js';
import { useSession } from '../session.js';
import type { Stored } from './editing.js';
import { Workspace } from './workspace.js';

export function DocumentPage({ document, route }: { document: string; route: Route }): VNode {
  const { api, drafts } = useSession();
  const main = useRef<HTMLElement>(null);
  const {
    value: stored,
    error,
    reload,
  } = useLoaded(() => readStored(api, document), [], {
    dependsOn: (changed) => changed === document,
  });
  useLayoutEffect(() => main.current?.focus(), []);
  const isUnknown = stored?.revisions.length === 0 && !drafts.get(document);

  return (
    <main class="document" ref={main} tabIndex={-1}>
      <a class="back" href={linkTo({ document: '' })}>
        ← Search
      </a>
      {error && <Notice tone="danger">{error}</Notice>}
      {isUnknown && <Notice tone="warning">There is no document {document}. Search for its user.</Notice>}
      {stored && !isUnknown && <Workspace {...{ document, stored, reload, route }} />}
    </main>
  );
}

async function readStored(api: Api, document: string): Promise<Stored> {
  const revisions = await api.history(document);
  return { revisions, etag: revisions[0]?.etag ?? null, xml: await api.textAt(document, revisions[0]) };
}
