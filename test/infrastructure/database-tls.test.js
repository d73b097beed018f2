import { expect, it, onTestFinished } from 'vitest';
import { certificate } from '../support/certificates.js';
import { serveProcess } from '../support/cli.js';
import { needs } from '../support/needs.js';
import { ownedFile, startCluster } from '../support/postgres-cluster.js';
import { sql } from '../support/postgres.js';
import { open } from '../support/stores.js';

async function database() {
  needs('initdb');
  const cluster = await startCluster();
  onTestFinished(cluster.remove);
  return cluster;
}

it('never falls back to plain text, and says how to ask for it', async () => {
  const { url } = await database();
  for (const mode of ['allow', 'prefer', 'require'])
    await expect(open(`${url}?sslmode=${mode}`)).rejects.toThrow(/Unlike in psql.*write sslmode=disable/);
  expect(await (await open(`${url}?sslmode=disable`)).lastSequence()).toBe(0);
});

it('checks the certificate in every mode, and each refusal names a URL that works', async () => {
  const { cert, key, certFile } = certificate();
  const cluster = await database();
  ownedFile(cluster.folder, 'data/server.crt', cert);
  ownedFile(cluster.folder, 'data/server.key', key);
  await sql(cluster.url, 'ALTER SYSTEM SET ssl = on');
  ownedFile(cluster.folder, 'data/pg_hba.conf', 'hostssl all all all scram-sha-256\n');
  await cluster.stop();
  await cluster.start();
  const { url } = cluster;
  const opens = async (location) => expect(await (await open(location)).lastSequence()).toBe(0);

  const cure = /sslmode=verify-full&sslrootcert=.*sslmode=no-verify/;
  for (const query of ['', '?sslmode=prefer', '?sslmode=require', '?sslmode=verify-ca'])
    await expect(open(url + query)).rejects.toThrow(cure);
  await expect(open(`${url}?sslmode=require&sslrootcert=${certificate().certFile}`)).rejects.toThrow(cure);
  await expect(open(`${url}?sslmode=verify-full&sslrootcert=system`)).rejects.toThrow('leave sslrootcert out');
  await opens(`${url}?sslmode=no-verify`);
  await opens(`${url}?sslmode=verify-full&sslrootcert=${certFile}`);

  // The same address, under a name that the certificate lacks.
  const misnamed = `${url.replace('127.0.0.1', '127.1')}?sslmode=verify-ca&sslrootcert=${certFile}`;
  await expect(open(misnamed)).rejects.toThrow('uselibpqcompat=true&sslmode=verify-ca');
  await opens(`${misnamed}&uselibpqcompat=true`);

  const xdms = await serveProcess(['--store', `${url}?sslmode=require&sslrootcert=${certFile}`]);
  expect((await xdms.stop()).stderr).not.toContain('Warning');
});
