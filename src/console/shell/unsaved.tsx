import type { VNode } from 'preact';
import { linkTo } from '../route.js';
import { useSession } from '../session.js';
import { documentInWords } from '../words.js';

/** Drafts that the operator has left behind. */
export function Unsaved({ except }: { except: string | undefined }): VNode | null {
  const documents = useSession().drafts.documents.filter((document) => document !== except);
  if (documents.length === 0) return null;
  return (
    <section class="unsaved" aria-label="Not saved yet">
      <strong>Not saved yet:</strong>
      {documents.map((document) => (
        <a key={document} href={linkTo({ document })}>
          {documentInWords(document)}
        </a>
      ))}
    </section>
  );
}
