import { isXmlText } from '../../xml/escape.js';

const DAMAGE: readonly (readonly [pattern: RegExp, message: string])[] = [
  [
    /^(?:(?:tel|sips?):)?[+-]?\d(?:[.,]\d+)?E[+-]\d+(?:@|$)/i,
    'a spreadsheet has rounded a long number; format the column as text, and enter it again',
  ],
  [
    /^(?:#(?:REF!|NAME\?|VALUE!|DIV\/0!|NUM!|NULL!|SPILL!|ERROR!|N\/A|#{3,})|Err:\d{3})$/,
    "this is a spreadsheet's error; enter the value",
  ],
  [/\uFFFD/, 'a character was lost to a wrong encoding; type it again, and save the sheet as "CSV UTF-8"'],
  [/Ã[\xA1-\xBF]|â€/, 'UTF-8 was once read as Windows-1252; type it again, and save the sheet as "CSV UTF-8"'],
];

/** Why a cell cannot be what its author meant, if it cannot. */
export function damageIn(cell: string): string | undefined {
  if (isXmlText(cell)) return DAMAGE.find(([pattern]) => pattern.test(cell))?.[1];
  const code =
    Array.from(cell)
      .find((character) => !isXmlText(character))
      ?.charCodeAt(0) ?? 0;
  return `XML cannot hold the character U+${code.toString(16).toUpperCase().padStart(4, '0')}; remove it`;
}
