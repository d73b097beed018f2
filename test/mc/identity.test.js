import { expect, it } from 'vitest';
import { userKey } from '../../src/mc/identity.js';

const key = (uri) => userKey(uri, ['IMS.example.org']);

it.each([
  'tel:+1-555-0100',
  'TEL:+1(555)01.00',
  'sip:+15550100@example.org;user=phone',
  'sips:+1-555-0100@[::1]:5061;transport=tcp;USER=Phone',
  'sip:%2B15550100@example.org;user=phone',
  'sip:+15550100@ims.EXAMPLE.org:5060',
])('takes %s for tel:+15550100', (uri) => {
  expect(key(uri)).toBe('tel:+15550100');
});

it.each([
  ['tel:+15550100', 'sip:+15550100@example.org'],
  ['tel:+15550100', 'sip:+15550100@example.org;user=phoney'],
  ['tel:+15550100', 'sip:+15550100@ims.example.org.example.net'],
  ['tel:+15550100', 'tel:15550100'],
  ['tel:+15550100', 'tel:+15550100;ext=1'],
  ['tel:0100;phone-context=a.example', 'tel:0100;phone-context=ae.xample'],
  ['sip:0100@a.example;user=phone', 'sip:0100@b.example;user=phone'],
  ['sip:a-b@ims.example.org', 'sip:ab@ims.example.org'],
])('keeps %s and %s apart', (one, other) => {
  expect(key(one)).not.toBe(key(other));
});

it('compares the parameters of a number in any order, and without separators', () => {
  expect(key('sip:01-00;phone-context=+1-555;EXT=1-2@example.org;user=phone')).toBe(
    key('tel:0100;ext=12;phone-context=+1555'),
  );
});
