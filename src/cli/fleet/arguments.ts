import { InvalidArgumentError } from 'commander';

/** An empty value is an unset variable in a script, and must not select or store anything. */
export function filled(value: string): string {
  if (!value.trim()) throw new InvalidArgumentError('It is empty.');
  return value.trim();
}

/** Left to itself, commander would drop the earlier value without a word. */
export function once(value: string, earlier: string | undefined): string {
  if (earlier !== undefined) throw new InvalidArgumentError('Give this option only once.');
  return filled(value);
}

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, filled(value)];
}

export function atLeastOne(value: string): number {
  if (wholeNumber(value) === 0) throw new InvalidArgumentError('Give 1 or more.');
  return Number(value);
}

export function wholeNumber(value: string): number {
  if (!/^\d{1,15}$/.test(value)) throw new InvalidArgumentError('Give a whole number.');
  return Number(value);
}
