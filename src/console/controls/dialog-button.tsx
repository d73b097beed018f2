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
  // What has been sent cannot be called off, so the dialog stays to tell how it ends.
  const [isBusy, setBusy] = useState(false);
  const submit = (field: (name: string) => string): Promise<void> => {
    setBusy(true);
    return onConfirm(field)
      .then(close)
      .finally(() => setBusy(false));
  };
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose} onCancel={(event) => isBusy && event.preventDefault()}>
      <h2>{title}</h2>
      <Form onSubmit={submit}>
        {children}
        <div class="actions">
          <button type="button" aria-disabled={isBusy} onClick={() => isBusy || close()}>
            Cancel
          </button>
          <button class={destroys ? 'primary destroys' : 'primary'}>{confirm}</button>
        </div>
      </Form>
    </dialog>
  );
}
