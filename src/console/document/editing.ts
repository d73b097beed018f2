import { useRef, useState } from 'preact/hooks';
import type { RevisionJson } from '../../http/api/shapes.js';
import type { ProfileEdit } from '../../mc/profile/edits/edit.js';
import { messageOf } from '../../runtime/errors.js';
import { isProfile } from '../address.js';
import { hasStatus } from '../api/request.js';
import { OutcomeUnknown } from '../api/storing.js';
import type { Draft, Version } from '../drafts.js';
import { useSession } from '../session.js';
import { documentInWords, sentence } from '../words.js';
import { stepsInWords } from './steps.js';

export interface Stored extends Version {
  /** Newest first. */
  readonly revisions: readonly RevisionJson[];
}

/** One open document: what is stored, what the operator has made of it, and what they can do. */
export interface Editing {
  readonly document: string;
  /** Operators write only profiles, and some of them nothing. */
  readonly mayEdit: boolean;
  readonly stored: Stored;
  readonly draft: Draft | undefined;
  readonly xml: string;
  /** Someone has stored another version since the draft began. */
  readonly isOvertaken: boolean;
  /** How the last action ended. */
  readonly outcome: {
    readonly done?: string;
    readonly time?: string;
    readonly failed?: string;
  };
  readonly type: (xml: string) => void;
  readonly edit: (...edits: ProfileEdit[]) => Promise<void>;
  /** For a control that has no place of its own for a refusal. */
  readonly attempt: (action: Promise<void>) => void;
  readonly discard: () => void;
  /** With `over`, replaces that version instead of the one that the draft began from. */
  readonly save: (over?: Version) => Promise<void>;
  /** Makes the draft's edits again, in what is stored now. */
  readonly reapply: () => Promise<void>;
  /** Any other write to the document. */
  readonly commit: (done: string, write: () => Promise<unknown>) => Promise<void>;
}

export function useEditing(document: string, stored: Stored, reload: () => Promise<void>): Editing {
  const { api, server, mayWrite, drafts } = useSession();
  const [outcome, setOutcome] = useState<Editing['outcome']>({});
  const [isSaving, setSaving] = useState(false);
  const latest = useRef(stored);
  latest.current = stored;

  // Each action begins from what the one before has left, however fast they come.
  const queue = useRef(Promise.resolve());
  const inTurn = (action: () => Promise<void>): Promise<void> => {
    const result = queue.current.then(action);
    queue.current = result.catch(() => undefined);
    return result;
  };
  const current = (): Draft => drafts.get(document) ?? { xml: latest.current.xml, base: latest.current, edits: [] };
  const change = (draft: Draft | undefined): void => {
    setOutcome({});
    drafts.set(document, draft);
  };

  const apply = async (from: Draft, edits: readonly ProfileEdit[]): Promise<void> => {
    const before = drafts.get(document);
    let { xml } = from;
    const warnings: string[] = [];
    for (const edit of edits) {
      const preview = await api.preview(document, xml, edit);
      xml = preview.xml;
      warnings.push(...preview.warnings);
    }
    if (drafts.get(document) !== before) throw new Error('The text changed in the meantime. Try again.');
    change({ xml, base: from.base, edits: from.edits?.concat(edits), warnings });
  };

  const commit: Editing['commit'] = async (done, write) => {
    try {
      await write();
    } catch (error) {
      throw hasStatus(error, 412)
        ? new Error('Someone else has changed this document. Review that change first.')
        : error;
    } finally {
      await reload();
    }
    setOutcome({ done, time: new Date().toISOString() });
  };

  const save = async (over?: Version): Promise<void> => {
    const saved = drafts.get(document);
    if (!saved) return;
    const base = { xml: saved.xml, etag: (over ?? saved.base).etag };
    const steps = stepsInWords(saved.edits ?? []).join('; ');
    const message = `${base.etag ? 'Edit' : 'Create'} ${documentInWords(document)}${steps && `: ${steps}`}`;
    setSaving(true);
    try {
      await commit('Saved.', async () => {
        base.etag = (await api.write(document, saved.xml, base.etag, { message })) ?? base.etag;
      });
      // What was typed during the save stays, as a draft of the new version.
      drafts.set(document, { xml: drafts.get(document)?.xml ?? saved.xml, base });
    } catch (error) {
      const verdict = error instanceof OutcomeUnknown ? '' : 'Not saved. ';
      const cure = hasStatus(error, 409) ? 'Correct that, and save again. ' : '';
      throw new Error(`${verdict}${sentence(messageOf(error))} ${cure}Your changes are kept.`, { cause: error });
    } finally {
      setSaving(false);
    }
  };

  const mayEdit = mayWrite && (server.role === 'administrator' || isProfile(document));
  const draft = mayEdit ? drafts.get(document) : undefined;
  return {
    ...{ document, mayEdit, stored, draft, outcome, commit },
    xml: draft?.xml ?? stored.xml,
    isOvertaken: !!draft && !isSaving && draft.base.etag !== stored.etag,
    type: (xml) => change({ xml, base: current().base }),
    edit: (...edits) => inTurn(() => apply(current(), edits)),
    attempt: (action) => void action.catch((error: unknown) => setOutcome({ failed: sentence(messageOf(error)) })),
    discard: () => change(undefined),
    save: (over) => inTurn(() => save(over)),
    reapply: () => inTurn(() => apply({ xml: stored.xml, base: stored, edits: [] }, current().edits ?? [])),
  };
}
