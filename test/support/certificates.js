import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { needs } from './needs.js';
import { scratchPath } from './scratch.js';

/** A self-signed certificate for loopback, which can also stand as its own authority. */
export function certificate(name = 'localhost') {
  const [certFile, keyFile] = [scratchPath('cert.pem'), scratchPath('key.pem')];
  const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=${name}`.split(' ');
  const names = 'subjectAltName=DNS:localhost,IP:127.0.0.1,IP:::1';
  execFileSync(needs('openssl'), [...args, '-addext', names, '-out', certFile, '-keyout', keyFile], { stdio: 'pipe' });
  return { certFile, keyFile, cert: readFileSync(certFile, 'utf8'), key: readFileSync(keyFile, 'utf8') };
}
