import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ChangeRequest, ChangeResult } from '../../http/api/fleet/shapes.js';
import { Obstructed } from '../api/long-answer.js';
import { Empty } from '../controls/awaited.js';
import { Card } from '../controls/card.js';
import { Form } from '../controls/form.js';
import { TextInput } from '../controls/inputs.js';
import { Page } from '../controls/page.js';
import { useKnownGroups } from '../groups/known.js';
import { useKept } from '../kept.js';
import { routeOf } from '../profiles/filter.js';
import { countOf, selectionInWords, selectionJson, useSelection } from '../profiles/selection.js';
import { linkToChangeset, linkToPage } from '../route.js';
import { useSession } from '../session.js';
import { counted } from '../words.js';
import { ChangePreview } from './preview.js';
import { ChangeRefused, type Overrides } from './refused.js';
import { StepFields } from './step-fields.js';
import { editOf, NEW_STEP, type Step } from './steps.js';
import { useWork, WorkProgress } from './work.js';

interface Plan {
  readonly steps: readonly Step[];
  readonly message: string;
}

interface Previewed {
  readonly steps: readonly Step[];
  readonly request: ChangeRequest;
  readonly outcome: ChangeResult | Obstructed;
}

/** What to do with the selected profiles. Nothing can be applied but what has been previewed. */
export function ChangePage(): VNode {
  const { fleet } = useSession().api;
  const [selection, setSelection] = useSelection();
  const [plan, setPlan] = useKept<Plan>('change', { steps: [NEW_STEP], message: '' });
  const [previewed, setPreviewed] = useState<Previewed>();
  const { datalist, nameAfter } = useKnownGroups();
  const work = useWork();
  const { steps, message } = plan;
  const count = countOf(selection);

  const setSteps = (changed: readonly Step[]): void => setPlan({ ...plan, steps: changed });
  const preview = async (overrides: Overrides = {}): Promise<void> => {
    const request: ChangeRequest = { selection: selectionJson(selection), edits: steps.map(editOf), ...overrides };
    const outcome = await work
      .run((onProgress) => fleet.previewChange(request, onProgress))
      .catch((error: unknown) => {
        if (error instanceof Obstructed) return error;
        setPreviewed(undefined);
        throw error;
      });
    setPreviewed({ steps, request, outcome });
  };
  const apply = async (request: ChangeRequest): Promise<void> => {
    const changeset = await work
      .run((onProgress) => fleet.change({ ...request, message: message.trim() || undefined }, onProgress))
      .catch((error: unknown) => {
        if (!(error instanceof Obstructed)) throw error;
        setPreviewed({ steps, request, outcome: error });
      });
    if (changeset === undefined) return;
    if (changeset === null) throw new Error('Nothing was stored, because the profiles are already so.');
    work.leadTo(linkToChangeset(changeset));
    setPlan(undefined);
    setSelection(undefined);
  };

  const back = ['Back to the selection', linkToPage('profiles', routeOf(selection.filter))] as const;
  if (count === 0) {
    return (
      <Page title="Change profiles">
        <Empty title="No profiles are selected">
          <a href={back[1]}>Select the profiles to change</a>
        </Empty>
      </Page>
    );
  }
  const { request, outcome } = previewed?.steps === steps ? previewed : {};
  return (
    <Page title={`Change ${counted(count, 'profile')}`} lead={selectionInWords(selection)} back={back}>
      <Card title="What to change">
        <Form isHeld={work.isRunning} onSubmit={() => preview()}>
          {steps.map((step, position) => (
            <div class="fields" role="group" aria-label={`Step ${position + 1}`}>
              <StepFields
                {...{ step, nameAfter }}
                service={selection.all ? selection.filter.service : undefined}
                onChange={(changed) => setSteps(steps.with(position, changed))}
              />
              {steps.length > 1 && (
                <button type="button" class="plain" onClick={() => setSteps(steps.toSpliced(position, 1))}>
                  Remove step
                </button>
              )}
            </div>
          ))}
          {datalist}
          <TextInput
            label="Reason"
            hint="Shown under Changes, beside your name."
            value={message}
            onChange={(text) => setPlan({ ...plan, message: text })}
          />
          <div class="row">
            <button type="button" onClick={() => setSteps([...steps, NEW_STEP])}>
              Add a step
            </button>
            <button class={outcome ? 'end' : 'primary end'}>Preview</button>
          </div>
          {!outcome && <WorkProgress work={work} />}
        </Form>
      </Card>
      {request &&
        outcome &&
        (outcome instanceof Obstructed ? (
          <ChangeRefused refusal={outcome} work={work} onOverride={(more) => preview({ ...request, ...more })} />
        ) : (
          <ChangePreview result={outcome} work={work} onApply={() => apply(request)} />
        ))}
    </Page>
  );
}
