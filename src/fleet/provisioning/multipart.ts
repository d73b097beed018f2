import { messageOf, SettingsError } from '../../runtime/errors.js';
import { itemAt } from '../../runtime/sequence.js';
import { quote } from '../../xcap/refusal.js';
import { bytesAt, placesOf, type FormFile } from './form-file.js';

export interface Part {
  readonly file: string;
  readonly size: number;
  /** All of it, or its first `most` bytes. */
  read(most?: number): Buffer;
}

class Field implements Part {
  constructor(
    readonly name: 'file' | 'template',
    readonly file: string,
    private readonly body: FormFile,
    private readonly start: number,
    readonly size: number,
  ) {}

  read(most = Infinity): Buffer {
    return bytesAt(this.body, this.start, this.start + Math.min(most, this.size));
  }
}

const LONGEST_HEAD = 8 << 10;
const LONGEST_PADDING = 1000;
const HEADS_AT_ONCE = 100;
const STRAY_BOUNDARY = 'a file holds its boundary at the start of a line; choose another boundary';

const malformed = (cause: string): SettingsError => new SettingsError(`The body is no multipart/form-data (${cause}).`);

/** The files of a form. Node's parser holds all that it reads, so it is given only their headers. */
export async function* fieldsOf(contentType: string, body: FormFile): AsyncGenerator<Field> {
  const [, quoted, boundary = quoted] = /;\s*boundary=(?:"([^"]+)"|([^\s;]+))/i.exec(contentType) ?? [];
  if (!boundary) throw malformed('its Content-Type names no boundary');
  // RFC 2046 §5.1.1
  const delimiter = `\r\n--${boundary}`;
  const places = placesOf(delimiter, body);
  const opens = bytesAt(body, 0, delimiter.length - 2).toString() === delimiter.slice(2);
  const first = opens ? -2 : places.next().value;
  if (first === undefined) throw malformed('it does not hold its boundary');
  let start = partAfter(body, first + delimiter.length);

  while (start !== undefined) {
    const heads: Buffer[] = [];
    const contents: [start: number, size: number][] = [];
    while (start !== undefined && contents.length < HEADS_AT_ONCE) {
      const end = places.next().value;
      if (end === undefined) throw malformed('its end is missing');
      const next = partAfter(body, end + delimiter.length);
      const head = bytesAt(body, start, Math.min(end, start + LONGEST_HEAD));
      const length = head.indexOf('\r\n\r\n') + 4;
      if (length < 4) throw malformed("a part's headers do not end");
      checkEncoding(head.toString('latin1', 0, length));
      heads.push(Buffer.from(`--${boundary}`), head.subarray(0, length), Buffer.from('-\r\n'));
      contents.push([start + length, end - start - length]);
      start = next;
    }
    const skeleton = Buffer.concat([...heads, Buffer.from(`--${boundary}--\r\n`)]);
    const response = new Response(skeleton, { headers: { 'content-type': contentType } });
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- It blocks its thread, and has one to itself here.
    const fields = await response.formData().catch((error: unknown) => {
      throw malformed(messageOf(error));
    });
    if ([...fields].length !== contents.length) throw malformed('a part has no name');
    for (const [index, [name, value]] of [...fields].entries()) {
      if (typeof value === 'string' || (name !== 'file' && name !== 'template'))
        throw new SettingsError(
          `The field ${quote(name)} is not accepted. Send files, in fields named "file" or "template".`,
        );
      yield new Field(name, value.name.slice(0, 200), body, ...itemAt(contents, index));
    }
  }
  // What seemed to be the form's end was a line of a file.
  if (!places.next().done) throw malformed(STRAY_BOUNDARY);
}

/** Where the line of the boundary that ends at `at` breaks, unless it is the last. RFC 2046 §5.1.1 bars other such lines. */
function partAfter(body: FormFile, at: number): number | undefined {
  const rest = bytesAt(body, at, at + LONGEST_PADDING).toString('latin1');
  const padding = /^[ \t]*(?=\r\n)/.exec(rest)?.[0];
  if (padding !== undefined) return at + padding.length;
  const isAll = at + rest.length === body.size;
  if (/^--[ \t]*\r?\n/.test(rest) || (isAll && /^--[ \t\r]*$/.test(rest))) return undefined;
  throw malformed(isAll && /^(?:-|[ \t\r]*)$/.test(rest) ? 'its end is missing' : STRAY_BOUNDARY);
}

// RFC 7578 §4.7 deprecates the header. These three values leave the bytes as they are.
function checkEncoding(head: string): void {
  for (const [, name = ''] of head.matchAll(/^content-transfer-encoding[ \t]*:\s*(.*)/gim)) {
    if (!/^(?:7bit|8bit|binary)\s*$/i.test(name))
      throw new SettingsError(`Content-Transfer-Encoding ${quote(name)} is not accepted. Send each file as it is.`);
  }
}
