import type { VNode } from 'preact';
import type { ListedDocument } from '../../http/api/shapes.js';
import { addressOf } from '../address.js';
import { linkTo } from '../route.js';
import { useSession } from '../session.js';
import { usageInWords } from '../words.js';

export function Results({ items, current }: { items: ListedDocument[]; current: string | undefined }): VNode {
  // Operators come for users, so the documents of devices and of the whole system go last.
  const owners = [...Map.groupBy(items, ({ xui }) => xui)].sort(
    ([, a], [, b]) => Number(b.some(({ edition }) => edition)) - Number(a.some(({ edition }) => edition)),
  );
  return (
    <>
      {owners.map(([xui, documents]) => {
        const name = documents.find(({ displayName }) => displayName)?.displayName;
        return (
          <section key={xui}>
            <h2>{name ?? (xui || 'Global')}</h2>
            {name && <p class="id">{xui}</p>}
            {documents.map((listed) => (
              <Result key={listed.document} listed={listed} isCurrent={listed.document === current} />
            ))}
          </section>
        );
      })}
    </>
  );
}

function Result({ listed, isCurrent }: { listed: ListedDocument; isCurrent: boolean }): VNode {
  const { document, auid, xui, name, profileName, etag, enabled, preselected } = listed;
  return (
    <a href={linkTo({ document })} aria-current={isCurrent ? 'page' : undefined}>
      <span>{usageInWords(auid)}</span> {name !== xui && <span class="quiet">{profileName ?? name}</span>}
      {!etag && <span class="badge danger">Deleted</span>}
      {etag && enabled === false && <span class="badge warning">Disabled</span>}
      {etag && preselected && <span class="badge accent">Pre-selected</span>}
    </a>
  );
}

/** Drafts that the operator has left behind. */
export function Unsaved({ except }: { except: string | undefined }): VNode | null {
  const documents = useSession().drafts.documents.filter((document) => document !== except);
  if (documents.length === 0) return null;
  return (
    <section class="unsaved" aria-label="Not saved yet">
      <h2>Not saved yet</h2>
      {documents.map((document) => {
        const { xui, name } = addressOf(document);
        return (
          <a key={document} href={linkTo({ document })}>
            <span>{xui || 'Global'}</span> <span class="quiet">{name}</span>
          </a>
        );
      })}
    </section>
  );
}
