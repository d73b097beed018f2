import type { VNode } from 'preact';
import { useId } from 'preact/hooks';
import { counted } from '../words.js';

interface Props {
  readonly label: string;
  readonly hint: string;
  readonly accept?: string;
  readonly multiple?: boolean;
  readonly files: readonly File[];
  readonly onChange: (files: File[]) => void;
}

/** The input itself covers the box unseen, so a click, a key and a drop all work as the browser has them. */
export function FileField({ label, hint, accept, multiple, files, onChange }: Props): VNode {
  const id = useId();
  const chosen = files.length > 3 ? counted(files.length, 'file') : files.map(({ name }) => name).join(', ');
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <div class="drop">
        <input
          {...{ id, accept, multiple }}
          type="file"
          aria-describedby={`${id}-hint`}
          onChange={({ currentTarget }) => {
            if (currentTarget.files?.length) onChange([...currentTarget.files]);
            // So that choosing the same file again, once it is corrected, counts as a change.
            currentTarget.value = '';
          }}
        />
        <p id={`${id}-hint`}>
          <strong>{chosen || 'Choose, or drop here'}</strong>
          <small>{hint}</small>
        </p>
      </div>
    </div>
  );
}

/** Reads the files now, because a browser refuses to send one that was saved again after it was chosen. */
export async function formOf(fields: Readonly<Record<string, readonly File[]>>): Promise<FormData> {
  const form = new FormData();
  for (const [field, files] of Object.entries(fields)) {
    for (const file of files) {
      const bytes = await file.arrayBuffer().catch((cause: unknown) => {
        throw new Error(`${file.name} has changed or moved since you chose it. Choose it again.`, { cause });
      });
      form.append(field, new Blob([bytes]), file.name);
    }
  }
  return form;
}
