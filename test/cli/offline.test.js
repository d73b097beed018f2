import { describe, expect, it } from 'vitest';
import { cli } from '../support/cli.js';
import { changed, profile } from '../support/profiles.js';
import { scratchFile } from '../support/scratch.js';

const { xml } = profile('mcptt-rel16', 'sip:alice@example.org');
const bad = scratchFile('bad.xml', changed(xml, '<Priority>12', '<Priority>300'));
const doubtful = scratchFile('doubtful.xml', changed(xml, /<MissionCriticalOrganization>.*/, ''));

describe('validate', () => {
  it('reports each file, as file:line: message, and exits with 1 if one is refused', async () => {
    const wide = scratchFile('wide.xml', Buffer.from(`\uFEFF${xml}`, 'utf16le'));
    expect(await cli(['validate', bad, wide])).toMatchObject({
      status: 1,
      stdout: `${bad}:68: Priority value out of range (<Priority> is "300"; give 0 to 255)\n${wide}: valid (rel16)\n`,
    });
  });

  it('warns of findings, refuses them under --strict, and drops those that a settings file turns off', async () => {
    const config = scratchFile('xdms.yaml', 'ignoreFindings: [missing:Common/MissionCriticalOrganization]');
    expect(await cli(['validate', doubtful])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`${doubtful}:8: warning: <Common> lacks`),
    });
    expect((await cli(['validate', '--strict', doubtful])).status).toBe(1);
    expect((await cli(['validate', '--strict', '--config', config, doubtful])).status).toBe(0);
  });

  it('counts the findings of a valid file', async () => {
    const twice = scratchFile(
      'twice.xml',
      changed(changed(xml, /<MissionCriticalOrganization>.*/, ''), '</Common>', '<anyExt><Odd/></anyExt></Common>'),
    );
    const { stdout } = await cli(['validate', doubtful, twice]);
    expect(stdout).toContain(`${doubtful}: valid (rel16), with 1 finding\n`);
    expect(stdout).toContain(`${twice}: valid (rel16), with 2 findings\n`);
  });

  it('gives JSON, also for standard input', async () => {
    const { stdout } = await cli(['validate', '--json', '-', doubtful], { input: '<a>\n</b>' });
    expect(JSON.parse(stdout)).toMatchObject([
      { file: '-', valid: false, problems: [{ condition: 'not-well-formed', line: 2 }] },
      { valid: true, findings: [{ selector: 'mcptt-user-profile/Common', clause: 'TS 24.484 §8.3.2.1 8)' }] },
    ]);
  });

  it('names a file that is not there', async () => {
    expect(await cli(['validate', 'absent.xml'])).toMatchObject({
      status: 2,
      stderr: 'absent.xml: there is no such file\n',
    });
  });
});

describe('explain', () => {
  it('tells a help desk what matters', async () => {
    const { stdout } = await cli(['explain', '-'], {
      input: changed(changed(xml, '<Status>true', '<Status>0'), '>Alice<', '>Al&#x9B;ice<'),
    });
    expect(stdout).toMatch(/^Al\uFFFDice \(sip:alice@example.org\)\n +Status +DISABLED/);
    expect(stdout).toMatch(/Emergency group call +allowed +Incident command \(sip:command@example.org\)/);
    expect(stdout).toMatch(/Permissions: Groups\n +no +Combine groups/);
  });

  it('says once that a group has no servers of its own', async () => {
    const { stdout } = await cli(['explain', '-'], { input: profile('mcptt-rel13-draft').xml });
    expect(stdout).toMatch(/\nGroups\n.*\n +Servers as in the initial configuration\n/);
  });

  it('gives JSON, and refuses a profile that is not valid', async () => {
    expect(JSON.parse((await cli(['explain', '--json', doubtful])).stdout).permissions['allow-regroup']).toEqual({
      value: false,
      source: 'rule',
    });
    expect(await cli(['explain', bad])).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(`${bad}:68: `),
    });
  });
});
