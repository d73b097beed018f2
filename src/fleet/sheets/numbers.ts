import { attributeValue } from '../../xml/escape.js';

// A spreadsheet keeps no more, and has made zeros of any further digits.
const DIGITS = 15;
const TOKEN = /"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].|./gs;

/** The number format of each cell style that has one of its own, by the style's index (ECMA-376 §18.8.10). */
export function formatsIn(styles: string): (string | undefined)[] {
  const tags = (name: string, xml: string): string[] => xml.match(new RegExp(`<(?:\\w+:)?${name}\\s[^<]*`, 'g')) ?? [];
  const list = (name: string): string => styles.split(new RegExp(`</?(?:\\w+:)?${name}\\b`), 2)[1] ?? '';
  const codes = new Map(
    tags('numFmt', list('numFmts')).map((tag) => [attributeIn(tag, 'numFmtId'), attributeIn(tag, 'formatCode')]),
  );
  return tags('xf', list('cellXfs').replace(/xf\/>/g, 'xf />')).map((tag) => codes.get(attributeIn(tag, 'numFmtId')));
}

export function attributeIn(tag: string, name: string): string | undefined {
  const [, double, single] = new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`).exec(tag) ?? [];
  const written = double ?? single;
  return written === undefined ? undefined : attributeValue(written);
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
