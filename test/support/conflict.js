import { fileURLToPath } from 'node:url';
import { DOMParser } from '@xmldom/xmldom';
import { expect } from 'vitest';
import { withWellFormed } from '../../src/xml/libxml.js';

const SCHEMA = fileURLToPath(new URL('conflict-report.xsd', import.meta.url));

export const parseXml = (text) => new DOMParser().parseFromString(text.replace(/^\uFEFF/, ''), 'application/xml');

export function readConflict({ type, bytes, text }) {
  expect(type).toBe('application/xcap-error+xml');
  expect(withWellFormed(bytes, (validate) => validate(SCHEMA))).toEqual([]);
  const [error] = parseXml(text).documentElement.children;
  return { condition: error.localName, phrase: error.getAttribute('phrase'), ancestor: error.children[0]?.textContent };
}
