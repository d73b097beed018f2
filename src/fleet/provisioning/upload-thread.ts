// The entry point of the thread that reads one upload.
import { SettingsError } from '../../runtime/errors.js';
import { answerCalls } from '../../runtime/thread.js';
import type { Reading } from './upload-files.js';
import { readForm, type Form } from './upload-form.js';

/** The first call gives the form. Each answer is a page, because all at once would hold up the radios' thread. */
export type Page = (Reading & { readonly isLast: boolean }) | { readonly refusal: string };

const PAGE_ITEMS = 200;

let reading: Reading = { documents: [], problems: [], notes: [] };
let sent = 0;

answerCalls(async (form: Form | undefined): Promise<Page> => {
  try {
    if (form) reading = await readForm(form);
  } catch (error) {
    if (error instanceof SettingsError) return { refusal: error.message };
    throw error;
  }
  const [start, end] = [sent, (sent += PAGE_ITEMS)];
  const { documents, problems, notes } = reading;
  return {
    // A small Buffer is a part of a larger one, all of which would be copied.
    documents: documents.slice(start, end).map((one) => ({ ...one, body: new Uint8Array(one.body) })),
    problems: problems.slice(start, end),
    notes: notes.slice(start, end),
    isLast: end >= Math.max(documents.length, problems.length, notes.length),
  };
});
