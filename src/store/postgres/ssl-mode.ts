import type { DatabaseFailure } from './failure.js';

/**
 * Here every sslmode that encrypts, `no-verify` apart, checks the certificate and the host's name. To psql some mean
 * less, and the driver has announced that it will follow, so they are spelled out: a URL keeps its protection.
 */
export function withExplicitSslMode(url: string): string {
  if (/[?&]uselibpqcompat=true\b/.test(url)) return url;
  return url.replace(/([?&]sslmode=)(?:allow|prefer|require|verify-ca)(?=&|$)/g, '$1verify-full');
}

const UNLIKE_PSQL = 'Unlike in psql, sslmode=allow, prefer, require and verify-ca all mean verify-full here.';
const UNCHECKED = 'or sslmode=no-verify to encrypt without checking whose server it is';

/** What to write in the URL, if TLS is why a connection failed. */
export function sslCure({ code = '', detail }: DatabaseFailure): string | undefined {
  if (detail.includes('does not support SSL'))
    return `${UNLIKE_PSQL} Turn ssl on in the database, or write sslmode=disable to connect without encryption.`;
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID')
    return `${UNLIKE_PSQL} Use a host name that the certificate has, or write uselibpqcompat=true&sslmode=verify-ca&sslrootcert=/path/ca.pem to check its authority alone.`;
  if (/CERT|SIGNATURE/.test(code))
    return `${UNLIKE_PSQL} Write sslmode=verify-full&sslrootcert=/path/ca.pem, ${UNCHECKED}.`;
  if (/no encryption|SSL off|SSL required/.test(detail))
    return `Unlike psql, mc-xdms does not try TLS by itself. Write sslmode=verify-full&sslrootcert=/path/ca.pem, ${UNCHECKED}.`;
  if (code === 'ENOENT' && detail.includes('open'))
    return "sslrootcert, sslcert and sslkey name files. For Node's own authorities, leave sslrootcert out.";
  return undefined;
}
