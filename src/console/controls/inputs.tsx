// Inputs whose value is held elsewhere: in the link, or in a form that survives a reload.
import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { TYPES } from './form.js';

interface Bound<Value> {
  readonly label: string;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

interface TextProps extends Bound<string> {
  readonly type?: keyof typeof TYPES;
  readonly hint?: string;
  readonly required?: boolean;
  /** The ID of a list of suggestions. */
  readonly list?: string;
}

export function TextInput({ label, value, onChange, type, hint, required, list }: TextProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        {...(type && TYPES[type])}
        {...{ id, value, required, list }}
        aria-describedby={hint && `${id}-hint`}
        autocomplete="off"
        spellcheck={false}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

/** A link follows the typing a moment later, so while the field has the keyboard it is the field that is right. */
export function SearchInput({ label, value, onChange, placeholder }: Bound<string> & { placeholder: string }): VNode {
  const input = useRef<HTMLInputElement>(null);
  const typed = useRef<string[]>([]);
  useLayoutEffect(() => {
    const echo = typed.current.indexOf(value);
    typed.current = echo < 0 ? [] : typed.current.slice(echo + 1);
    if (echo < 0 && input.current) input.current.value = value;
  }, [value]);
  return (
    <input
      ref={input}
      type="search"
      aria-label={label}
      placeholder={placeholder}
      autocomplete="off"
      spellcheck={false}
      onInput={({ currentTarget }) => {
        typed.current.push(currentTarget.value);
        onChange(currentTarget.value);
      }}
    />
  );
}

export function Choice(props: Bound<string> & { required?: boolean; children: ComponentChildren }): VNode {
  const { label, value, onChange, required, children } = props;
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select {...{ id, value, required }} onChange={(event) => onChange(event.currentTarget.value)}>
        {children}
      </select>
    </div>
  );
}

export function Tick({ label, value, onChange }: Bound<boolean>): VNode {
  return (
    <label class="check wraps">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}
