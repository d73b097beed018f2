import { SERVICES } from '../../mc/services.js';
import { packageVersion } from '../../runtime/version.js';
import { xcapRootOf } from '../answer.js';
import { json, NO_QUERY, operation } from './operation.js';
import { serverInfo, type ServerInfo } from './shapes.js';

export const server = operation({
  method: 'GET',
  path: '/server',
  summary: 'What this server is, and whom it takes the caller for',
  access: 'read',
  query: NO_QUERY,
  gives: json(serverInfo),
  handle: ({ context: { settings }, documents, caller, request }): ServerInfo => ({
    version: packageVersion(),
    xcapRoot: xcapRootOf(settings, request),
    caller: caller.name,
    role: caller.operator ? 'operator' : 'administrator',
    organisations: caller.operator?.organisations ? [...caller.operator.organisations] : null,
    readOnly: caller.operator?.readOnly ?? false,
    phoneDomains: [...documents.policy.phoneDomains],
    outOfScope: SERVICES.filter((service) => !caller.scopes.includes(service)),
    open: settings.open,
    strict: settings.strict,
    limits: {
      documentBytes: documents.limits.documentBytes,
      batchDocuments: settings.limits.batchDocuments,
      batchBytes: settings.limits.batchBytes,
    },
    usages: documents.usages.stored.map(({ auid, mediaType, service }) => ({ auid, mediaType, service })),
  }),
});
