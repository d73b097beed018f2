import { readFileSync } from 'node:fs';
import { createSecureContext, type TlsOptions } from 'node:tls';
import { messageOf, SettingsError } from '../runtime/errors.js';
import type { Settings } from './settings.js';

/** With `clientCaFile`, every client has to show a certificate from one of the authorities in it. */
export function readTls({ certFile, keyFile, clientCaFile }: NonNullable<Settings['tls']>): TlsOptions {
  const read = (setting: string, file: string): string => {
    try {
      const pem = readFileSync(file, 'utf8');
      if (!pem.includes('-----BEGIN ')) throw new Error('it is not PEM');
      return pem;
    } catch (error) {
      throw new SettingsError(`tls.${setting}: ${file} cannot be used (${messageOf(error)}). Name a PEM file.`);
    }
  };
  const options = {
    cert: read('certFile', certFile),
    key: read('keyFile', keyFile),
    ...(clientCaFile && { ca: read('clientCaFile', clientCaFile), requestCert: true, rejectUnauthorized: true }),
  };
  try {
    createSecureContext(options);
  } catch (error) {
    throw new SettingsError(`tls: ${messageOf(error)}. Name a certificate, and its own key without a passphrase.`);
  }
  return options;
}
