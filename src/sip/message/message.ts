export type Header = readonly [name: string, value: string];

/** A message, or a part of a multipart body. */
export interface Entity {
  readonly headers: readonly Header[];
  readonly body: Buffer;
}

export interface Request extends Entity {
  readonly method: string;
  readonly uri: string;
  /** Why a request that came in can only be refused. */
  readonly fault?: Fault | undefined;
}

export interface Response extends Entity {
  readonly status: number;
  readonly reason: string;
}

export interface Fault {
  readonly status: 400 | 505 | 513;
  readonly message: string;
}

export type Message = Request | Response;

export const NO_BODY: Buffer = Buffer.alloc(0);

export function isRequest(message: Message): message is Request {
  return 'method' in message;
}

/** The value of each line with this name, which is given in lower case. */
export function headersOf({ headers }: Pick<Entity, 'headers'>, name: string): string[] {
  return headers.filter((header) => header[0] === name).map((header) => header[1]);
}

export function headerOf({ headers }: Pick<Entity, 'headers'>, name: string): string | undefined {
  return headers.find((header) => header[0] === name)?.[1];
}

export function serialize(message: Message): Buffer {
  let head = isRequest(message)
    ? `${message.method} ${message.uri} SIP/2.0`
    : `SIP/2.0 ${message.status} ${message.reason}`;
  for (const header of message.headers) head += `\r\n${header[0]}: ${header[1]}`;
  const bytes = Buffer.from(`${head}\r\nContent-Length: ${message.body.length}\r\n\r\n`);
  return message.body.length > 0 ? Buffer.concat([bytes, message.body]) : bytes;
}
