/** The code of a number format, or the ID of a built-in one. */
export type Format = string | number;

// A spreadsheet keeps no more, and has made zeros of any further digits.
const DIGITS = 15;
const TOKEN = /"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|./gs;

// ECMA-376 §18.8.30, with those of East Asia and Thailand.
const BUILT_IN_DATES = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
  [71, 81],
] as const;
const DAY_MS = 86_400_000;

export function isDateFormat(format: Format): boolean {
  if (typeof format === 'number') return BUILT_IN_DATES.some(([first, last]) => format >= first && format <= last);
  const code = format
    .slice(0, 255)
    .replace(/General|Standard/gi, '0')
    .replace(/(s\]?)\\?[.,]0+/gi, '$1');
  const has = (pattern: RegExp): boolean => [...code.matchAll(TOKEN)].some(([token]) => pattern.test(token));
  // A date has places for digits only in a fraction of a second. Beside any other, letters are a word, as in `0 km`.
  return has(/^[ymdhs]$/i) && !has(/^[0#?]$/);
}

/** ECMA-376 §18.17.4. A time alone falls on the day before 1900 in either system. */
export function dateOf(serial: number, isFrom1904: boolean): Date {
  return new Date((isFrom1904 && serial >= 1 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30)) + serial * DAY_MS);
}

/** A number as it was typed. One whose last digits are lost gets the exponent that gives that away. */
export function plainNumber(stored: string): string {
  const number = Number(Number(stored).toPrecision(DIGITS));
  if (Number.isNaN(number)) return stored;
  return Math.abs(number) < 10 ** DIGITS ? String(number) : number.toExponential().toUpperCase();
}

/**
 * A whole number as a format such as `000`, `+0` or `(000) 000-0000` shows it, because there the format holds
 * a part of the value. Nothing for any other format: separators, decimals and currencies are only for the eye.
 */
export function shownAs(stored: string, format: string): string | undefined {
  const digits = plainNumber(stored);
  if (!/^\d+$/.test(digits) || format.length > 255) return undefined;
  // The format of telephone numbers in the US is [<=9999999]###-####;(###) ###-####.
  const [first = '', second = first] = format.split(';');
  const most = /\[<=(\d+)\]/.exec(first)?.[1];
  const tokens = [...(most && Number(digits) > Number(most) ? second : first).matchAll(TOKEN)];
  const places = tokens.filter(([token]) => token === '0' || token === '#');
  if (places.length === 0 || tokens.some(([token]) => /^[^0#+\-()/: ]$|^\[\$[^-]/.test(token))) return undefined;

  return tokens
    .map((match) => {
      const [token, quoted, escaped] = match;
      const place = places.indexOf(match);
      if (place < 0) return quoted ?? escaped ?? (token.length === 1 ? token : '');
      const end = digits.length - places.length + place + 1;
      if (end <= 0) return token === '0' ? '0' : '';
      return digits.slice(place === 0 ? 0 : end - 1, end);
    })
    .join('');
}
