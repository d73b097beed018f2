import { describe, expect, it } from 'vitest';
import { changed, EDITIONS, preselected, profile } from '../../../support/profiles.js';
import { edited, FORMS, meaning } from './edited.js';

const copy = { kind: 'copy', user: "sip:o'neil@example.org", displayName: 'O & <N>', profileName: 'Night', index: 2 };

describe.each(EDITIONS)('%s', (edition) => {
  it.each(Object.entries(FORMS))('makes a profile %s out to another user, with the same rights', (_, form) => {
    const { xml, user } = profile(edition);
    const identity = `<cp:conditions><cp:identity><cp:one id='${user}'/></cp:identity></cp:conditions>`;
    const original = form(changed(xml, '<cp:conditions/>', identity));
    const result = edited(original, copy);
    expect(result).not.toContain(user);
    expect(meaning(result)).toEqual({
      ...meaning(original.replaceAll(user, 'sip:o&apos;neil@example.org')),
      xui: copy.user,
      user: { uri: copy.user, name: 'O & <N>' },
      profileName: 'Night',
      index: edition === 'mcptt-rel13-draft' ? null : 2,
    });
  });
});

it("keeps a user's own ID in their next profile, and not the pre-selection", () => {
  const { xml, user } = profile('mcvideo-rel14');
  const original = preselected(changed(xml, `<uri-entry>${user}`, '<uri-entry>sip:video-id@example.org'));
  expect(meaning(edited(original, { ...copy, user }))).toMatchObject({
    xui: user,
    user: { uri: 'sip:video-id@example.org' },
    index: 2,
    preselected: false,
  });
});

it('leaves out empty names, and adds those that the original lacks', () => {
  const nameless = edited(profile('mcdata-rel17').xml, { ...copy, displayName: '', profileName: '' });
  expect(meaning(nameless)).toMatchObject({ user: { name: null }, profileName: null });
  expect(meaning(edited(nameless, copy))).toMatchObject({ user: { name: 'O & <N>' }, profileName: 'Night' });
});
