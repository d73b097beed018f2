import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { messageOf } from '../../runtime/errors.js';
import { sentence } from '../words.js';
import { Notice } from './notice.js';

interface FormProps {
  /** What it throws is shown above the fields, which keep their text. */
  readonly onSubmit: (field: (name: string) => string) => Promise<void>;
  readonly children: ComponentChildren;
}

export function Form({ onSubmit, children }: FormProps): VNode {
  const [error, setError] = useState('');
  const isBusy = useRef(false);
  const submit = async (form: HTMLFormElement): Promise<void> => {
    const data = new FormData(form);
    isBusy.current = true;
    setError('');
    await onSubmit((name) => (data.get(name) as string | null)?.trim() ?? '').catch((thrown: unknown) =>
      setError(sentence(messageOf(thrown))),
    );
    isBusy.current = false;
  };
  return (
    <form
      class="form"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isBusy.current) void submit(event.currentTarget);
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
  readonly type?: 'password' | 'uri' | 'octet';
  readonly initial?: string;
  readonly hint?: string;
  readonly required?: boolean;
  readonly focused?: boolean;
}

const TYPES = {
  password: { type: 'password' },
  uri: {
    pattern: '\\s*[A-Za-z][^\\s:]*:\\S+\\s*',
    title: 'A URI, such as sip:name@example.org',
    placeholder: 'sip:…@…',
  },
  octet: { type: 'number', min: 0, max: 255 },
} as const;

export function Field({ label, name, type, initial, hint, required, focused }: FieldProps): VNode {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    if (focused) input.current?.focus();
  }, []);
  return (
    <label>
      {label}
      <input
        {...(type && TYPES[type])}
        {...{ name, required }}
        ref={input}
        defaultValue={initial}
        autocomplete="off"
        spellcheck={false}
      />
      {hint && <small>{hint}</small>}
    </label>
  );
}
