import type { VNode } from 'preact';
import type { Api } from '../api/api.js';
import { useLoaded } from '../api/use-loaded.js';
import { Awaited } from '../controls/awaited.js';
import { Notice } from '../controls/notice.js';
import { useFocusOnArrival } from '../controls/page.js';
import { linkTo, type Route } from '../route.js';
import { useSession } from '../session.js';
import type { Stored } from './editing.js';
import { Workspace } from './workspace.js';

interface Props {
  readonly document: string;
  readonly route: Route;
  /** A search led here. */
  readonly isFound: boolean;
}

export function DocumentPage({ document, route, isFound }: Props): VNode {
  const { api, drafts } = useSession();
  const loaded = useLoaded(() => readStored(api, document), [], { dependsOn: (changed) => changed === document });
  return (
    <main class="document" ref={useFocusOnArrival()} tabIndex={-1}>
      {isFound && (
        <a class="back" href={linkTo({ document: '' })}>
          ← Search
        </a>
      )}
      <Awaited loaded={loaded}>
        {(stored) =>
          stored.revisions.length === 0 && !drafts.get(document) ? (
            <Notice tone="warning">There is no document {document}. Search for its user.</Notice>
          ) : (
            <Workspace {...{ document, stored, route }} reload={loaded.reload} />
          )
        }
      </Awaited>
    </main>
  );
}

async function readStored(api: Api, document: string): Promise<Stored> {
  const revisions = await api.history(document);
  return { revisions, etag: revisions[0]?.etag ?? null, xml: await api.textAt(document, revisions[0]) };
}
