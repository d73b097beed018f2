import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { addressOf, isProfile } from '../address.js';
import { Failure, Loading } from '../controls/awaited.js';
import { Notice } from '../controls/notice.js';
import { XmlEditor } from '../editor/xml-editor.js';
import { Overview } from '../overview/overview.js';
import { Permissions } from '../overview/permissions.js';
import { linkTo, type Route } from '../route.js';
import { useAssessment } from './assessment.js';
import { Changes } from './changes.js';
import { useEditing, type Stored } from './editing.js';
import { Heading } from './heading.js';
import { History } from './history.js';
import { PreflightSteps } from './preflight.js';
import { countOf, Remarks } from './remarks.js';
import { SaveBar } from './save-bar.js';
import { StoredErrors } from './stored-errors.js';

interface Props {
  readonly document: string;
  readonly stored: Stored;
  readonly reload: () => Promise<void>;
  readonly route: Route;
}

const TABS = {
  overview: 'Overview',
  permissions: 'Permissions',
  preflight: 'Preflight',
  xml: 'XML',
  history: 'History',
  changes: 'Draft',
};
type Tab = keyof typeof TABS;

export function Workspace({ document, stored, reload, route }: Props): VNode {
  const editing = useEditing(document, stored, reload);
  const { xml, draft } = editing;
  const exists = !!stored.etag || !!draft;
  const isExplained = exists && isProfile(document);
  const tabs: Tab[] = [
    ...(isExplained ? (['overview', 'permissions'] as const) : []),
    ...(isExplained && stored.etag ? (['preflight'] as const) : []),
    ...(exists ? (['xml'] as const) : []),
    ...(stored.revisions.length > 0 ? (['history'] as const) : []),
    ...(draft ? (['changes'] as const) : []),
  ];
  const tab = tabs.find((name) => name === route.tab) ?? tabs[0];

  const { preview, isInvalid, remarks, areRemarksCurrent, isClean, error, retry } = useAssessment(
    document,
    exists ? xml : undefined,
    { isTyped: tab === 'xml' },
  );
  // The heading keeps its name while the text is half typed.
  const lastValid = useRef(preview);
  if (!isInvalid) lastValid.current = preview;

  return (
    <>
      <Heading
        editing={editing}
        explanation={lastValid.current?.explanation}
        findings={countOf(remarks?.filter(({ severity }) => severity === 'warning') ?? [])}
      />
      <nav class="tabs" aria-label="Views">
        {tabs.map((name) => (
          <a key={name} href={linkTo({ tab: name })} aria-current={name === tab ? 'page' : undefined}>
            {TABS[name]}
          </a>
        ))}
      </nav>
      <div class={`panel ${tab ?? ''}`} key={tab}>
        {error && <Failure error={error} retry={retry} />}
        {!error && !isInvalid && !preview && (tab === 'overview' || tab === 'permissions') && <Loading />}
        {preview && <StoredErrors explanation={preview.explanation} />}
        {isInvalid && (tab === 'overview' || tab === 'permissions') && (
          <Notice tone="warning">
            This view needs a valid profile. <a href={linkTo({ tab: 'xml' })}>Correct the XML</a> first.
          </Notice>
        )}
        {tab === 'xml' && (
          <XmlEditor
            xml={xml}
            remarks={areRemarksCurrent ? remarks : undefined}
            line={Number(route.line)}
            onChange={editing.mayEdit ? editing.type : undefined}
          />
        )}
        {tab === 'xml' && remarks && <Remarks remarks={remarks} />}
        {tab === 'xml' && remarks?.length === 0 && <Verdict isClean={isClean} />}
        {tab === 'overview' && preview && <Overview preview={preview} remarks={remarks ?? []} editing={editing} />}
        {tab === 'permissions' && preview && <Permissions preview={preview} editing={editing} />}
        {tab === 'preflight' && <PreflightSteps user={addressOf(document).xui} device={route.device} />}
        {tab === 'history' && <History editing={editing} route={route} />}
        {tab === 'changes' && <Changes editing={editing} />}
      </div>
      <SaveBar editing={editing} remarks={remarks ?? []} isReviewing={tab === 'changes'} />
    </>
  );
}

// It keeps its line while a text is checked, so that the editor does not jump with each key.
function Verdict({ isClean }: { isClean: boolean }): VNode {
  return isClean ? <p class="all-clear">Valid, with no findings.</p> : <p>{'\u00a0'}</p>;
}
