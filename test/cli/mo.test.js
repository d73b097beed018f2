import { expect, it } from 'vitest';
import { describeManagementObject, validate } from '../../src/index.js';
import { cli } from '../support/cli.js';
import { changed, completeProfile } from '../support/profiles.js';
import { scratchFile } from '../support/scratch.js';
import { OBJECT, tndsWith, USER } from '../support/tnds.js';

const PROFILE = completeProfile('mcptt-rel16');

it('exports JSON, and lists on standard error what is left out', async () => {
  const file = scratchFile('alice.xml', PROFILE);
  const { status, stdout, stderr } = await cli(['mo', 'export', '--format', 'json', file]);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)[`${OBJECT}/1/Common/MCPTTUserProfileIndex`]).toBe(1);
  expect(stderr).toContain(`${file}:82: Common/MissionCriticalOrganization: left out`);
});

it('goes there and back through a pipe, control characters included', async () => {
  const exported = await cli(['mo', 'export', '-'], { input: changed(PROFILE, '>Dispatch<', '>a\x85b\nc<') });
  const { status, stdout } = await cli(['mo', 'import', '-'], { input: exported.stdout });
  expect(status).toBe(0);
  expect(stdout).toContain('<display-name>a&#133;b&#10;c</display-name>');
  expect(validate(stdout).valid).toBe(true);
});

it('lists an unknown node on import', async () => {
  const { status, stderr } = await cli(['mo', 'import', '-'], { input: tndsWith({ ...USER, 'Common/Siren': 1 }) });
  expect(status).toBe(0);
  expect(stderr).toContain(`-:5: ${OBJECT}/1/Common/Siren: left out`);
});

it('refuses bad values with status 1, and prints no profile', async () => {
  const input = tndsWith({ ...USER, 'Common/MCPTTUserProfileIndex': 256, 'OffNetwork/Authorised': 'no' });
  expect(await cli(['mo', 'import', '-'], { input })).toEqual({
    status: 1,
    stdout: '',
    stderr: `-:4: ${OBJECT}/1/Common/MCPTTUserProfileIndex: the value is "256"; give an integer from 0 to 255
-:5: ${OBJECT}/1/OffNetwork/Authorised: the value is "no"; give true or false\n`,
  });
});

it("refuses another service's profile with status 1, and an unknown format with status 2", async () => {
  const other = await cli(['mo', 'export', '-'], { input: completeProfile('mcdata-rel19') });
  expect(other).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('an MCData profile') });
  expect((await cli(['mo', 'export', '--format', 'yaml', 'alice.xml'])).status).toBe(2);
});

it('prints the device description', async () => {
  expect(await cli(['mo', 'ddf'])).toEqual({ status: 0, stdout: describeManagementObject(), stderr: '' });
});
