import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../runtime/errors.js';
import { sentence } from '../words.js';
import { Notice } from './notice.js';

interface FormProps {
  /** What it throws is shown above the fields, which keep their text. */
  readonly onSubmit: (field: (name: string) => string) => Promise<void>;
  /** Another form of the page is at work, and this one is not to be sent meanwhile. */
  readonly isHeld?: boolean;
  readonly children: ComponentChildren;
}

export function Form({ onSubmit, isHeld, children }: FormProps): VNode {
  const form = useRef<HTMLFormElement>(null);
  const [error, setError] = useState('');
  const [isBusy, setBusy] = useState(false);
  // At once, because a double click is faster than the state.
  const isSent = useRef(false);
  const submit = async (data: FormData): Promise<void> => {
    setBusy((isSent.current = true));
    setError('');
    await onSubmit((name) => (data.get(name) as string | null)?.trim() ?? '').catch((thrown: unknown) =>
      setError(sentence(messageOf(thrown))),
    );
    setBusy((isSent.current = false));
  };
  useLayoutEffect(() => {
    if (error) form.current?.firstElementChild?.scrollIntoView({ block: 'nearest' });
  }, [error]);
  return (
    <form
      ref={form}
      class={isBusy ? 'form busy' : 'form'}
      onSubmit={(event) => {
        event.preventDefault();
        if (!isSent.current && !isHeld) void submit(new FormData(event.currentTarget));
      }}
    >
      {error && <Notice tone="danger">{error}</Notice>}
      {children}
    </form>
  );
}

interface FieldProps {
  readonly label: string;
  readonly name: string;
  readonly type?: keyof typeof TYPES | 'lines' | 'password';
  readonly initial?: string | null;
  readonly hint?: string | null;
  readonly required?: boolean;
  readonly focused?: boolean;
  /** The ID of a list of suggestions. */
  readonly list?: string;
}

export const TYPES = {
  uri: {
    pattern: '\\s*[A-Za-z][^\\s:]*:\\S+\\s*',
    title: 'A URI, such as sip:name@example.org',
    placeholder: 'sip:…@…',
  },
  octet: { type: 'number', min: 0, max: 255 },
} as const;

/** An input that its form reads when it is sent. */
export function Field({ label, name, type, initial, hint, required, focused, list }: FieldProps): VNode {
  const id = useId();
  useLayoutEffect(() => {
    if (focused) document.getElementById(id)?.focus();
  }, []);
  const shared = { id, name, required, defaultValue: initial ?? '', spellcheck: false, autocomplete: 'off' };
  const described = { 'aria-describedby': hint ? `${id}-hint` : undefined };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {type === 'lines' ? (
        <textarea {...shared} {...described} rows={3} />
      ) : type === 'password' ? (
        <input {...shared} {...described} type="password" />
      ) : (
        <input {...(type && TYPES[type])} {...shared} {...described} list={list} />
      )}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function CheckField({ label, name, initial }: { label: string; name: string; initial?: boolean }): VNode {
  return (
    <label class="check wraps">
      <input type="checkbox" name={name} defaultChecked={initial} /> {label}
    </label>
  );
}
