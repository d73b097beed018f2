export const [LF, CR] = [0x0a, 0x0d];

/** What is wrong at one line of a list, a sheet or a template. In a workbook, a line is a row. */
export class Fault extends Error {
  override readonly name = 'Fault';

  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

/** Tells the user of a guess. */
export type Remark = (line: number, text: string) => void;

/** Bytes are taken for an encoding that extends ASCII. */
export function lineAt(text: string | Uint8Array, offset: number): number {
  const codeAt = (at: number): number | undefined => (typeof text === 'string' ? text.charCodeAt(at) : text[at]);
  let line = 1;
  for (let at = 0; at < offset; at++) if (codeAt(at) === CR || (codeAt(at) === LF && codeAt(at - 1) !== CR)) line++;
  return line;
}
