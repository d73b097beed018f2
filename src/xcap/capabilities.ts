import { escapeText } from '../xml/escape.js';
import type { ApplicationUsage } from './usage.js';

// RFC 4825 §12
export const capabilitiesUsage: ApplicationUsage = {
  auid: 'xcap-caps',
  mediaType: 'application/xcap-caps+xml',
  namespace: 'urn:ietf:params:xml:ns:xcap-caps',
  trees: ['global'],
};

export const CAPABILITIES_NAME = 'index';

const ALSO_UNDERSTOOD = ['urn:ietf:params:xml:ns:common-policy', 'urn:ietf:params:xml:ns:xcap-error'];

export function capabilitiesDocument(usages: readonly ApplicationUsage[]): string {
  const list = (name: string, values: readonly string[]): string =>
    [...new Set(values)].map((value) => `    <${name}>${escapeText(value)}</${name}>\n`).join('');
  const auids = usages.map((usage) => usage.auid);
  const namespaces = usages.map((usage) => usage.namespace).filter(Boolean);
  return `<?xml version="1.0" encoding="UTF-8"?>
<xcap-caps xmlns="${capabilitiesUsage.namespace}">
  <auids>
${list('auid', auids)}  </auids>
  <extensions/>
  <namespaces>
${list('namespace', [...namespaces, ...ALSO_UNDERSTOOD])}  </namespaces>
</xcap-caps>
`;
}
