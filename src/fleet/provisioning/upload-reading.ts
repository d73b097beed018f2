import { codeOf } from '../../runtime/errors.js';
import { packageFile } from '../../runtime/package-file.js';
import { Thread } from '../../runtime/thread.js';
import { Refusal } from '../../xcap/refusal.js';
import type { Item } from './upload-files.js';
import type { Form } from './upload-form.js';
import type { Page } from './upload-thread.js';

const HEAP_MB = 96;

/** What a form holds. A thread for each, so that its memory goes with it, and a client that leaves ends the work. */
export async function* readOnThread(form: Form, signal: AbortSignal): AsyncGenerator<Item[]> {
  const file = packageFile('dist/fleet/provisioning/upload-thread.js');
  const thread = new Thread<Form | undefined, Page>(file, undefined, { heapMb: HEAP_MB });
  const stop = (): void => void thread.close();
  signal.throwIfAborted();
  signal.addEventListener('abort', stop);
  try {
    for (let page = await thread.call(form); ; page = await thread.call(undefined)) {
      if ('refusal' in page) throw new Refusal('malformed', page.refusal);
      yield page.items;
      if (page.isLast) return;
    }
  } catch (error) {
    signal.throwIfAborted();
    if (codeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    throw new Refusal(
      'too-large',
      `Reading this upload takes more than the ${HEAP_MB} MB of memory that one may use. Split it, or delete the sheets and columns that are not needed.`,
    );
  } finally {
    signal.removeEventListener('abort', stop);
    await thread.close();
  }
}
