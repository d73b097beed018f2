import { normalizeXui } from '../xcap/address.js';

const MAY_BE_NUMBER = /^tel:|^sips?:[+%]|;phone-context=/i;
const TEL = /^tel:(.*)$/i;
const SIP = /^sips?:([^@]*)@(\[[^\]]*\]|[^:;?]*)(?::\d+)?((?:;[^?]*)?)/i;
const SEPARATORS = /[-.()]/g;

/**
 * The same text for all spellings of one user: a telephone number as a plain `tel:` URI, else the normalised URI.
 * A SIP URI is a number if it says `user=phone`, or if its host is one of `phoneDomains`.
 */
export function userKey(uri: string, phoneDomains: readonly string[] = []): string {
  return numberIn(uri, (host) => phoneDomains.some((domain) => domain.toLowerCase() === host)) ?? normalizeXui(uri);
}

/** The number that `uri` is under some setting of `phoneDomains`; for an index, which must outlast the settings. */
export function possibleNumber(uri: string): string | undefined {
  return numberIn(uri, () => true);
}

function numberIn(uri: string, isPhoneDomain: (host: string) => boolean): string | undefined {
  // Nearly every identity ends here, and each GET asks.
  if (!MAY_BE_NUMBER.test(uri)) return undefined;
  const tel = TEL.exec(uri)?.[1];
  if (tel !== undefined) return plainNumber(tel);
  const [, user, host = '', parameters = ''] = SIP.exec(uri) ?? [];
  if (user === undefined) return undefined;
  // RFC 3261 §19.1.6
  const isNumber = /;user=phone(?:;|$)/i.test(parameters) || isPhoneDomain(host.toLowerCase());
  return isNumber ? plainNumber(user.replace(/^%2b/i, '+')) : undefined;
}

// RFC 3966 §4: separators, case and the order of parameters do not count; an extension and a context do.
function plainNumber(subscriber: string): string | undefined {
  const [written = '', ...given] = subscriber.toLowerCase().split(';');
  const digits = written.replace(SEPARATORS, '');
  const parameters = given.map((one) => (/^(?:ext=|phone-context=\+)/.test(one) ? plainValue(one) : one)).sort();
  // Without its context, a local number means different people at different hosts.
  const isLocal = /^[\da-f*#]+$/.test(digits) && parameters.some((one) => one.startsWith('phone-context='));
  return /^\+\d+$/.test(digits) || isLocal ? [`tel:${digits}`, ...parameters].join(';') : undefined;
}

function plainValue(parameter: string): string {
  return parameter.replace(/=.*/, (value) => value.replace(SEPARATORS, ''));
}
