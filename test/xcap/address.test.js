import { expect, it } from 'vitest';
import { normalizeXui } from '../../src/xcap/address.js';

it.each([
  ['SIP:Alice@Example.ORG;User=Phone', 'sip:Alice@example.org;User=Phone'],
  ['sip:A@B@Example.org', 'sip:A@B@example.org'],
  ['SIPS:Example.org;Lr', 'sips:example.org;Lr'],
  ['sip:G@[2001:DB8::1]', 'sip:G@[2001:db8::1]'],
  ['HTTPS://Example.org/Alice', 'https://example.org/Alice'],
  ['URN:Radio:A', 'urn:Radio:A'],
  ['Radio', 'Radio'],
])('compares the XUI %s as %s', (xui, normal) => {
  expect(normalizeXui(xui)).toBe(normal);
});
