import type { VNode } from 'preact';
import type { FindingCount } from '../../http/api/fleet/shapes.js';
import { Notice } from '../controls/notice.js';
import { linkToPage } from '../route.js';
import { counted, sentence } from '../words.js';

export function FindingList({ findings, showsCures }: { findings: FindingCount[]; showsCures?: boolean }): VNode {
  return (
    <ul class="rows">
      {findings.map(({ id, title, cure, documents, profiles }) => (
        <li key={id}>
          {showsCures ? (
            <div>
              <h2>{title}</h2>
              <p>{sentence(cure)}</p>
              <small>{id}</small>
            </div>
          ) : (
            <div>{title}</div>
          )}
          <a
            class="unbroken"
            href={linkToPage(profiles === documents ? 'profiles' : 'findings', { finding: id })}
            aria-description={title}
          >
            {counted(documents, profiles === documents ? 'profile' : 'document')}
          </a>
        </li>
      ))}
    </ul>
  );
}

export function Rechecking(): VNode {
  return (
    <Notice tone="warning">The rules have changed, and the documents are being checked again. Counts may move.</Notice>
  );
}
