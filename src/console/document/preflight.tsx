import type { VNode } from 'preact';
import type { Preflight, PreflightStep } from '../../http/api/preflight-shapes.js';
import { useLoaded, type Loaded } from '../api/use-loaded.js';
import { Awaited } from '../controls/awaited.js';
import { Card } from '../controls/card.js';
import { Field, Form } from '../controls/form.js';
import { linkTo } from '../route.js';
import { useSession } from '../session.js';
import { addressOf, isProfile } from '../address.js';
import { counted, sentence } from '../words.js';

const STATUSES = {
  ok: <span class="badge good">Passes</span>,
  note: <span class="badge accent">Note</span>,
  skipped: <span class="badge">Skipped</span>,
  fail: <span class="badge danger">Fails</span>,
};

function usePreflight(user: string, device?: string): Loaded<Preflight> {
  const { api } = useSession();
  const dependsOn = (changed: string): boolean => !isProfile(changed) || addressOf(changed).xui === user;
  return useLoaded(() => api.preflight(user, device), [device], { dependsOn });
}

/** The verdict, and only the steps that fail. */
export function PreflightCard({ user }: { user: string }): VNode {
  const loaded = usePreflight(user);
  return (
    <Card title="Preflight" action={<a href={linkTo({ tab: 'preflight' })}>All steps</a>}>
      <Awaited loaded={loaded}>
        {(preflight) => (
          <>
            <Verdict preflight={preflight} />
            <Steps steps={preflight.steps.filter(({ status }) => status === 'fail')} />
          </>
        )}
      </Awaited>
    </Card>
  );
}

export function PreflightSteps({ user, device }: { user: string; device: string | undefined }): VNode {
  const loaded = usePreflight(user, device);
  const check = (field: (name: string) => string): Promise<void> => {
    location.replace(linkTo({ tab: 'preflight', device: field('device') }));
    return loaded.reload();
  };
  return (
    <Card title="Start-up of this user's radio">
      <Form onSubmit={check}>
        <p class="quiet">Each request of a start-up, as the server would answer it from what is stored now.</p>
        <div class="fields">
          <Field label="Device ID, if you mean one device" name="device" initial={device} />
          <button>Check</button>
        </div>
        <Awaited loaded={loaded}>
          {(preflight) => (
            <div aria-busy={loaded.isStale}>
              <Verdict preflight={preflight} />
              <Steps steps={preflight.steps} />
            </div>
          )}
        </Awaited>
      </Form>
    </Card>
  );
}

function Verdict({ preflight: { ok, steps } }: { preflight: Preflight }): VNode {
  const count = (wanted: PreflightStep['status']): number => steps.filter(({ status }) => status === wanted).length;
  const besides = [
    count('note') > 0 && counted(count('note'), 'note'),
    count('skipped') > 0 && `${counted(count('skipped'), 'step')} skipped`,
  ].filter(Boolean);
  return (
    <p class="intro">
      {ok ? (
        <span class="all-clear">No step of the start-up fails.</span>
      ) : (
        <strong class="toned danger">The start-up fails at {counted(count('fail'), 'step')}.</strong>
      )}{' '}
      <small>{besides.join(', ')}</small>
    </p>
  );
}

function Steps({ steps }: { steps: readonly PreflightStep[] }): VNode {
  return (
    <ul class="rows">
      {steps.map(({ title, status, stored, remarks }) => (
        <li>
          <div>
            {stored ? <a href={linkTo({ document: stored })}>{title}</a> : title}
            {remarks.map(({ cause, cure }) => (
              <small>
                {sentence(cause)} {cure && sentence(cure)}
              </small>
            ))}
          </div>
          {STATUSES[status]}
        </li>
      ))}
    </ul>
  );
}
