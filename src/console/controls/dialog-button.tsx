import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { Form } from './form.js';

interface Props {
  readonly label: string;
  readonly title: string;
  readonly confirm: string;
  readonly destroys?: boolean;
  readonly onConfirm: (field: (name: string) => string) => Promise<void>;
  readonly children: ComponentChildren;
}

/** A button that asks before it acts. The dialog stays open if the action is refused. */
export function DialogButton({ label, title, confirm, destroys, onConfirm, children }: Props): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [openings, setOpenings] = useState(0);
  // The action as it was offered, so that it cannot land on a version that arrived behind the dialog.
  const offered = useMemo(() => onConfirm, [openings]);
  const close = (): void => dialog.current?.close();
  useLayoutEffect(() => dialog.current?.showModal(), [openings]);
  return (
    <>
      <button onClick={() => setOpenings(openings + 1)}>{label}</button>
      {openings > 0 && (
        <dialog ref={dialog} key={openings} aria-label={title}>
          <h2>{title}</h2>
          <Form onSubmit={(field) => offered(field).then(close)}>
            {children}
            <div class="actions">
              <button type="button" onClick={close}>
                Cancel
              </button>
              <button class={destroys ? 'primary destroys' : 'primary'}>{confirm}</button>
            </div>
          </Form>
        </dialog>
      )}
    </>
  );
}
