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

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n|[\r\n]/).length;
}
