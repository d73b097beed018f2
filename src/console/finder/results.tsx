import type { VNode } from 'preact';
import type { ListedDocument } from '../../http/api/shapes.js';
import { isProfile } from '../address.js';
import { linkTo } from '../route.js';
import { useSession } from '../session.js';
import { usageInWords } from '../words.js';
import { StatusButton } from './status-button.js';

export function Results({ items, current }: { items: ListedDocument[]; current: string | undefined }): VNode {
  const { mayWrite } = useSession();
  const profilesOf = (documents: ListedDocument[]): ListedDocument[] =>
    documents.filter(({ document }) => isProfile(document));
  // Operators come for users, so the documents of devices and of the whole system go last.
  const owners = [...Map.groupBy(items, ({ xui }) => xui)].sort(
    ([, a], [, b]) => Math.sign(profilesOf(b).length) - Math.sign(profilesOf(a).length),
  );
  return (
    <>
      {owners.map(([xui, documents]) => {
        const profiles = profilesOf(documents);
        const name = profiles.find(({ displayName }) => displayName)?.displayName;
        const organisation = profiles.find((profile) => profile.organisation)?.organisation;
        const existing = profiles.filter(({ etag }) => etag);
        return (
          <section key={xui}>
            <header>
              <h2>
                <bdi>{name ?? (xui || 'Global')}</bdi>
              </h2>
              <small>{[name && xui, organisation].filter(Boolean).join(' · ')}</small>
            </header>
            <div>
              {documents.map((listed) => (
                <Result key={listed.document} listed={listed} isCurrent={listed.document === current} />
              ))}
            </div>
            {mayWrite && !current && existing.length > 0 && (
              <StatusButton user={xui} name={name} isEnabled={existing.some(({ enabled }) => enabled !== false)} />
            )}
          </section>
        );
      })}
    </>
  );
}

function Result({ listed, isCurrent }: { listed: ListedDocument; isCurrent: boolean }): VNode {
  const { document, auid, xui, name, profileName, displayName, index, etag, enabled, preselected } = listed;
  const label =
    (isProfile(document) ? (profileName ?? (index !== undefined && `index ${index}`)) : displayName) || name;
  return (
    <a href={linkTo({ document })} aria-current={isCurrent ? 'page' : undefined}>
      <span>{usageInWords(auid)}</span> {label !== xui && <bdi class="quiet">{label}</bdi>}
      {!etag && <span class="badge danger">Deleted</span>}
      {etag && enabled === false && <span class="badge warning">Disabled</span>}
      {etag && preselected && <span class="badge accent">Pre-selected</span>}
    </a>
  );
}
