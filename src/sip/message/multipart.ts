import { joined } from '../../runtime/joined.js';
import { mediaTypeOf, parseParameters } from './fields.js';
import { headerOf, type Entity } from './message.js';
import { bodyStart, parseHeaders } from './parse.js';
import { Rejection } from './rejection.js';

const MAX_DEPTH = 3;

/** RFC 5621: the bodies that a message holds, be it none, one, or the leaves of a multipart. */
export function partsOf(entity: Entity, depth = 0): Entity[] {
  if (entity.body.length === 0 && depth === 0) return [];
  const type = headerOf(entity, 'content-type') ?? '';
  if (!mediaTypeOf(type).startsWith('multipart/')) return [entity];
  if (depth === MAX_DEPTH) throw new Rejection(400, `Multipart bodies nest at most ${MAX_DEPTH} deep.`);
  const boundary = parseParameters(type).parameters.get('boundary');
  if (!boundary) throw new Rejection(400, 'The multipart Content-Type names no boundary.');
  return joined(between(entity.body, boundary), (part) => partsOf(parsePart(part), depth + 1));
}

// RFC 2046 §5.1.1. Latin-1 keeps each byte as it is.
function between(body: Buffer, boundary: string): Buffer[] {
  const parts: string[][] = [];
  for (const line of body.toString('latin1').split('\n')) {
    const marker = line.trimEnd();
    if (marker === `--${boundary}--`) {
      return parts.map((lines) => Buffer.from(lines.join('\n').replace(/\r$/, ''), 'latin1'));
    }
    if (marker === `--${boundary}`) parts.push([]);
    else parts.at(-1)?.push(line);
  }
  throw new Rejection(400, 'The multipart body lacks its closing boundary. Check it, and Content-Length.');
}

function parsePart(bytes: Buffer): Entity {
  const start = bodyStart(bytes) ?? bytes.length;
  const { headers, isSound } = parseHeaders(bytes.toString('utf8', 0, start));
  if (!isSound) throw new Rejection(400, 'A part of the multipart body lacks the empty line after its headers.');
  return { headers, body: bytes.subarray(start) };
}
