import type { Progress } from './job.js';

/** As the commands and the console show them. */
export const STEP_WORDS: Readonly<Record<Progress['step'], string>> = {
  selecting: 'Selecting',
  editing: 'Editing',
  checking: 'Checking',
  storing: 'Storing',
  listing: 'Listing',
};
