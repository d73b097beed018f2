import { readProfile } from '../../../../src/mc/profile/check/read-profile.js';
import { validate } from '../../../../src/mc/profile/check/validate.js';
import { applyEdits, editProfile } from '../../../../src/mc/profile/edits/edit.js';
import { explainProfile } from '../../../../src/mc/profile/explain/explain.js';

export const NOW = Date.parse('2030-06-01T00:00:00Z');

/** Each step reads the text again, so a step that leaves it invalid fails the next one, or `meaning`. */
export const edited = (xml, ...edits) => edits.reduce((text, edit) => editProfile(readProfile(text), edit, NOW), xml);

export const meaning = (xml, time = NOW) => explainProfile(readProfile(xml), time);

/** Ways in which the same profile is written. */
export const FORMS = {
  plain: (xml) => xml,
  'with a BOM, CRLF and tabs': (xml) => `\uFEFF${xml.replaceAll('  ', '\t').replaceAll('\n', '\r\n')}`,
  'on one line': (xml) => xml.replace(/>\s+</g, '><'),
  'with other prefixes': (xml) =>
    xml
      .replace(/<(mcptt-UE-[\w-]+)[^>]*(?:\/>|>[^]*?<\/\1>)|<\/?(?=[\w-]+[\s/>])/g, (tag, foreign) =>
        foreign ? tag : `${tag}p:`,
      )
      .replace('xmlns=', 'xmlns:p=')
      .replace('xmlns:cp=', 'xmlns=')
      .replace(/<(\/?)cp:/g, '<$1'),
};

/** The text after a fleet's edits. */
export const applied = (xml, ...edits) => applyEdits(readProfile(xml), edits, NOW).root.source.text;

export const findingsOf = (xml) => validate(xml).findings.map(({ id }) => id);

export const groupsOf = (xml, side = 'on') => meaning(xml).groups.filter(({ network }) => network === side);
