import type { VNode } from 'preact';

interface Props {
  readonly label: string;
  /** With `null`, the knob rests in the middle. */
  readonly value: boolean | null;
  /** The value is not stated, so the switch is drawn as an outline. */
  readonly implied?: boolean;
  readonly describedBy?: string;
  readonly onChange: (value: boolean) => void;
}

export function Switch({ label, value, implied, describedBy, onChange }: Props): VNode {
  return (
    <button
      type="button"
      role="switch"
      class={`switch${implied ? ' implied' : ''}${value === null ? ' unstated' : ''}`}
      aria-label={label}
      aria-checked={value === true}
      aria-describedby={describedBy}
      onClick={() => onChange(!value)}
    />
  );
}
