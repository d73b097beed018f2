import { headerOf, headersOf, type Entity } from './message.js';

/** By name in lower case, without their quotes. One that has no value is empty. */
export type Parameters = ReadonlyMap<string, string>;

export interface HostPort {
  /** In lower case; an IPv6 address has no brackets. */
  readonly host: string;
  readonly port: number | undefined;
}

export interface SipUri extends HostPort {
  readonly isSecure: boolean;
  readonly parameters: Parameters;
}

export interface Via extends HostPort {
  readonly text: string;
  readonly parameters: Parameters;
}

const [QUOTE, LESS, GREATER, BACKSLASH] = [0x22, 0x3c, 0x3e, 0x5c];
const NO_PARAMETERS: Parameters = new Map();
const HOST_PORT = /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?: ?: ?(\d{1,5}))?$/i;

/** Splits where `separator` stands outside quotes and angle brackets. */
function split(text: string, separator: ',' | ';'): string[] {
  if (!text.includes(separator)) return [text.trim()];
  const pieces: string[] = [];
  let start = 0;
  const wanted = separator.charCodeAt(0);
  for (let at = 0, closer = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (closer === QUOTE && code === BACKSLASH) at++;
    else if (closer) closer = code === closer ? 0 : closer;
    else if (code === QUOTE || code === LESS) closer = code === LESS ? GREATER : QUOTE;
    else if (code === wanted) {
      pieces.push(text.slice(start, at).trim());
      start = at + 1;
    }
  }
  pieces.push(text.slice(start).trim());
  return pieces;
}

/** RFC 3261 §7.3.1: the values of a header, on one line or on several. */
export function listOf(entity: Pick<Entity, 'headers'>, name: string): string[] {
  const values: string[] = [];
  for (const line of headersOf(entity, name)) values.push(...split(line, ',').filter(Boolean));
  return values;
}

/** `value;name=value;…` */
export function parseParameters(text: string): { value: string; parameters: Parameters } {
  if (!text.includes(';')) return { value: text.trim(), parameters: NO_PARAMETERS };
  const [value = '', ...rest] = split(text, ';');
  const parameters = new Map<string, string>();
  for (const parameter of rest) {
    const equals = parameter.includes('=') ? parameter.indexOf('=') : parameter.length;
    const given = parameter.slice(equals + 1).trim();
    parameters.set(
      parameter.slice(0, equals).trim().toLowerCase(),
      given.startsWith('"') ? given.replace(/^"(.*)"$/, '$1') : given,
    );
  }
  return { value, parameters };
}

export function mediaTypeOf(text = ''): string {
  return parseParameters(text).value.toLowerCase();
}

/** RFC 3261 §20.10: the URI in From, To, Contact or a route. */
export function uriIn(address: string): string {
  const { value } = parseParameters(address);
  return value.endsWith('>') ? value.slice(value.lastIndexOf('<') + 1, -1).trim() : value;
}

export function tagIn(address = ''): string | undefined {
  return parseParameters(address).parameters.get('tag');
}

function parseHostPort(text: string): HostPort | undefined {
  const [, ipv6, name, digits] = HOST_PORT.exec(text) ?? [];
  const host = (ipv6 ?? name)?.toLowerCase();
  const port = digits === undefined ? undefined : Number(digits);
  return host && port !== 0 && (port ?? 1) <= 65_535 ? { host, port } : undefined;
}

export function formatHostPort({ host, port }: HostPort): string {
  return `${host.includes(':') ? `[${host}]` : host}${port === undefined ? '' : `:${port}`}`;
}

/** RFC 3261 §19.1.1. */
export function parseSipUri(text: string): SipUri | undefined {
  const [, secure, rest = ''] = /^sip(s?):(?:[^@\s<>]*@)?([^?\s<>]*)(?:\?[^\s<>]*)?$/i.exec(text) ?? [];
  const { value, parameters } = parseParameters(rest);
  const hostPort = parseHostPort(value);
  return hostPort && { host: hostPort.host, port: hostPort.port, isSecure: Boolean(secure), parameters };
}

/** RFC 3261 §20.42. */
export function topVia(entity: Entity): Via | undefined {
  const [text = ''] = listOf(entity, 'via');
  const { value, parameters } = parseParameters(text);
  const [, sentBy = ''] = /^SIP ?\/ ?[\d.]+ ?\/ ?\w+ (.+)$/i.exec(value.replace(/\s+/g, ' ')) ?? [];
  const hostPort = parseHostPort(sentBy);
  return hostPort && { host: hostPort.host, port: hostPort.port, text, parameters };
}

/** RFC 3261 §20.16. */
export function sequenceOf(entity: Entity): { number: number; method: string } | undefined {
  const [, digits, method] = /^(\d{1,10})\s+(\S+)$/.exec(headerOf(entity, 'cseq') ?? '') ?? [];
  return method ? { number: Number(digits), method } : undefined;
}
