// The entry point of the thread that reads one upload.
import { SettingsError } from '../../runtime/errors.js';
import { answerCalls } from '../../runtime/thread.js';
import type { Item } from './upload-files.js';
import { readForm, type Form } from './upload-form.js';

/** The first call gives the form, and each further one gets a page of what it holds. */
export type Page = { readonly items: Item[]; readonly isLast: boolean } | { readonly refusal: string };

const PAGE_ITEMS = 200;
const PAGE_BYTES = 512 << 10;

let items: Iterator<Item, unknown> | undefined;

function nextPage(): Page {
  // This thread has taken the place of a dead one, and an empty last page would pass for the upload's end.
  if (!items) throw new Error('the thread that read the upload ended midway');
  const page: Item[] = [];
  for (let bytes = 0; page.length < PAGE_ITEMS && bytes < PAGE_BYTES;) {
    const next = items.next();
    if (next.done) return { items: page, isLast: true };
    const item = next.value;
    if (item.kind === 'document') bytes += item.body.length;
    // A small Buffer is a part of a larger one, all of which would be copied.
    page.push(item.kind === 'document' ? { ...item, body: new Uint8Array(item.body) } : item);
  }
  return { items: page, isLast: false };
}

answerCalls(async (form: Form | undefined): Promise<Page> => {
  try {
    if (form) items = await readForm(form);
    return nextPage();
  } catch (error) {
    if (error instanceof SettingsError) return { refusal: error.message };
    throw error;
  }
});
