import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Form } from './form.js';

interface Props {
  readonly label: string;
  /** Tells a screen reader which of several such buttons this is. */
  readonly subject?: string;
  readonly look?: 'plain';
  readonly title: string;
  readonly confirm: string;
  readonly destroys?: boolean;
  readonly onOpen?: () => void;
  readonly onConfirm: (field: (name: string) => string) => Promise<void>;
  readonly children: ComponentChildren;
}

/** A button that asks before it acts. The dialog stays open if the action is refused. */
export function DialogButton(props: Props): VNode {
  const { label, subject, look, onOpen, children } = props;
  // The action as it was offered, so that it cannot land on a version that arrived behind the dialog.
  const [offer, setOffer] = useState<Props>();
  const open = (): void => {
    onOpen?.();
    setOffer(props);
  };
  return (
    <>
      <button type="button" class={look} aria-description={subject} onClick={open}>
        {label}
      </button>
      {offer && (
        <Dialog offer={offer} onClose={() => setOffer(undefined)}>
          {children}
        </Dialog>
      )}
    </>
  );
}

function Dialog({
  offer,
  onClose,
  children,
}: {
  offer: Props;
  onClose: () => void;
  children: ComponentChildren;
}): VNode {
  const { title, confirm, destroys, onConfirm } = offer;
  const dialog = useRef<HTMLDialogElement>(null);
  const close = (): void => dialog.current?.close();
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <h2>{title}</h2>
      <Form onSubmit={(field) => onConfirm(field).then(close)}>
        {children}
        <div class="actions">
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button class={destroys ? 'primary destroys' : 'primary'}>{confirm}</button>
        </div>
      </Form>
    </dialog>
  );
}
