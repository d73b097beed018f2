import { detached } from '../../runtime/detached.js';
import { joined } from '../../runtime/joined.js';
import { XmlError } from '../../xml/error.js';
import { withDocument } from '../../xml/read.js';
import { decodeFile } from '../../xml/transcode.js';
import { attributeOf, childrenNamed, elementsOf, tokenOf, type XmlElement } from '../../xml/tree.js';
import { mediaTypeOf } from '../message/fields.js';
import { headerOf, type Entity, type Header, type Request } from '../message/message.js';
import { partsOf } from '../message/multipart.js';
import { Rejection } from '../message/rejection.js';

const LIST_TYPE = 'application/resource-lists+xml';
const INFO_TYPES = ['mcptt', 'mcvideo', 'mcdata'].map((service) => `application/vnd.3gpp.${service}-info+xml`);
export const ACCEPT: Header = ['Accept', [LIST_TYPE, 'multipart/mixed', ...INFO_TYPES].join(', ')];

export interface Body {
  readonly token: string | undefined;
  /** The URIs of the resource list, as they are spelled; absent without a list. */
  readonly entries: readonly string[] | undefined;
}

/** RFC 5875 §4.4, TS 24.484 §6.3.13. */
export function readBody(request: Request): Body {
  const parts = partsOf(request);
  const given = parts.map((part) => mediaTypeOf(headerOf(part, 'content-type')));
  const ofType = (...types: string[]): Entity[] => parts.filter((_, index) => types.includes(given[index] ?? ''));
  if (ofType('application/mikey').length > 0) throw noEncryption();
  const [lists, infos] = [ofType(LIST_TYPE), ofType(...INFO_TYPES)];
  if (parts.length > 0 && lists.length + infos.length === 0) {
    throw new Rejection(415, `Send ${LIST_TYPE}, alone or with the token in multipart/mixed.`, [ACCEPT]);
  }
  if (lists.length > 1 || infos.length > INFO_TYPES.length) {
    throw new Rejection(400, 'Send one resource list, and at most one info part for each service.');
  }
  return { token: infos.map(tokenIn).find(Boolean), entries: lists.map(entriesIn)[0] };
}

function tokenIn(part: Entity): string | undefined {
  // The parser's words could repeat a piece of the token.
  const root = rootOf(part, ({ line }) => `The info part is not well-formed XML at line ${line}.`);
  const element = elementsOf(root).find(({ local }) => /^mc(?:ptt|video|data)-access-token$/.test(local));
  return element && tokenOf(element);
}

function entriesIn(part: Entity): string[] {
  const root = rootOf(part, ({ line, message }) => `The resource list, line ${line}: ${message}.`);
  if (root.local !== 'resource-lists') throw new Rejection(400, 'The root of a resource list is <resource-lists>.');
  const lists = elementsOf(root).filter(({ local, namespace }) => local === 'list' && namespace === root.namespace);
  return joined(lists, (list) => childrenNamed(list, 'entry')).map((entry) => {
    const uri = attributeOf(entry, 'uri')?.value.trim();
    if (!uri) throw new Rejection(400, 'Each <entry> of the resource list needs a uri.');
    return detached(uri);
  });
}

function rootOf({ body }: Entity, describe: (error: XmlError) => string): XmlElement {
  try {
    const root = withDocument(Buffer.from(decodeFile(body).trim()), (element) => element);
    if (elementsOf(root).some(isEncrypted)) throw noEncryption();
    return root;
  } catch (error) {
    throw error instanceof XmlError ? new Rejection(400, describe(error)) : error;
  }
}

function isEncrypted(element: XmlElement): boolean {
  return element.local === 'EncryptedData' || attributeOf(element, 'type')?.value === 'Encrypted';
}

function noEncryption(): Rejection {
  return new Rejection(488, 'Bodies that are encrypted with MIKEY are not supported. Subscribe without it, over TLS.');
}
