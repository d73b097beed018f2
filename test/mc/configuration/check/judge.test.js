import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { validate } from '../../../../src/index.js';
import { CONFIGURATION_FINDINGS } from '../../../../src/mc/configuration/check/judge.js';
import { GROUP_FINDINGS } from '../../../../src/mc/group/check/rules.js';
import { scan } from '../../../../src/xml/scanner.js';
import { elementsOf, lineOf } from '../../../../src/xml/tree.js';
import {
  initialConfiguration,
  serviceConfiguration,
  ueConfiguration,
  whole,
  withValue,
} from '../../../support/configurations.js';
import { expectTablesIn, table } from '../../../support/manual.js';
import { changed } from '../../../support/profiles.js';

const SAMPLES = {
  initial: initialConfiguration().xml,
  'mcptt UE': ueConfiguration('mcptt').xml,
  'mcvideo UE': ueConfiguration('mcvideo').xml,
  mcptt: serviceConfiguration('mcptt').xml,
  mcvideo: serviceConfiguration('mcvideo').xml,
  mcdata: serviceConfiguration('mcdata').xml,
};
const idsIn = (xml, options) => validate(xml, options).findings.map(({ id }) => id);

describe('the schemas', () => {
  it.each(Object.keys(SAMPLES))('find nothing in the %s sample', (name) => {
    expect(validate(SAMPLES[name], { strict: true })).toMatchObject({ valid: true, findingCount: 0, edition: null });
  });

  it.each([
    ['initial', 'T100', '255', '256'],
    ['initial', 'IPv6-Required', '1', 'yes'],
    ['initial', 'gms', 'sip:gms@[2001:db8::1]', '%zz'],
    ['mcptt UE', 'Max-Simul-Call-N4', '1', '0'],
    ['mcvideo UE', 'group-priority-hierarchy', '0', '-1'],
    ['mcptt', 'num-levels-priority-hierarchy', '4', '3'],
    ['mcptt', 'num-levels-priority-hierarchy', '256', '257'],
    ['mcptt', 'C7-floor-idle', '65535', '65536'],
    ['mcptt', 'confidentiality-protection', '', 'off'],
    ['mcvideo', 'C7-reception-accpeted', '255', '256'],
    ['mcdata', 'max-data-size-fd-bytes', '4294967295', '4294967296'],
  ])('%s: <%s> may be "%s" and not "%s"', (name, element, good, bad) => {
    expect(idsIn(withValue(SAMPLES[name], element, good))).toEqual([]);
    expect(idsIn(withValue(SAMPLES[name], element, bad))).toEqual(['configuration-schema']);
  });

  it.each([
    ['initial', 'on-network', 'tls-tunnel-auth-method'],
    ['mcptt UE', 'name', 'private-call'],
    ['mcvideo UE', 'mcvideo-UE-id', 'Relayed-MCVIDEO-Group'],
    ['mcptt', 'signalling-protection', 'normal-resource-priority'],
    ['mcvideo', 'off-network', 'emergency-resource-priority'],
    ['mcdata', 'normal-resource-priority', 'resource-priority-namespace'],
  ])('%s: <%s> may be left out, and not <%s>', (name, optional, required) => {
    expect(idsIn(changed(SAMPLES[name], whole(optional), ''))).toEqual([]);
    expect(idsIn(changed(SAMPLES[name], whole(required), ''))).toEqual(['configuration-schema']);
  });

  it('find any number, truth value or duration that is spoilt, at its line', () => {
    const typed = Object.values(SAMPLES).flatMap((xml) =>
      elementsOf(scan(xml))
        .filter(({ contentStart, contentEnd }) =>
          /^(?:\d+|true|false|PT\d+S)$/.test(xml.slice(contentStart, contentEnd)),
        )
        .filter(({ local }) => local !== 'Relay-Service-Code')
        .map((element) => ({ xml, element })),
    );
    expect(typed.length).toBeGreaterThan(100);
    const spoilt = fc.constantFrom('-1', '1,5', 'True', '3 s', 'PT');
    fc.assert(
      fc.property(fc.constantFrom(...typed), spoilt, ({ xml, element }, value) => {
        const { findings } = validate(xml.slice(0, element.contentStart) + value + xml.slice(element.contentEnd));
        expect(findings[0]).toMatchObject({
          line: lineOf(element),
          selector: expect.stringContaining(`/${element.local}`),
        });
      }),
      { seed: 24484, numRuns: 200 },
    );
  });

  it('blame the holder where one line has several elements of the name', () => {
    const xml = withValue(SAMPLES['mcvideo UE'], 'group-priority-hierarchy', 'x');
    const ranking = 'mcvideo-UE-configuration/common/MCVIDEO-Group-Call/Prioritized-MCVIDEO-Group';
    expect(validate(xml).findings[0].selector).toBe(`${ranking}/MCVIDEO-Group-Priority[1]/group-priority-hierarchy`);
    expect(validate(xml.replaceAll('\n', '')).findings[0].selector).toBe(ranking);
  });

  it('are not claimed for an MCData UE configuration', () => {
    const auid = 'org.3gpp.mcdata.ue-config';
    expect(validate(ueConfiguration('mcdata').xml)).toMatchObject({ valid: true, auid, formOnly: true });
    expect(validate(SAMPLES.mcdata).formOnly).toBeUndefined();
  });
});

describe('the rules', () => {
  it.each([
    ['private-call-limit', 'mcptt UE', 'Max-Simul-Call-N10', ['1', '+4'], ['5']],
    ['device-group-priority', 'mcptt UE', 'group-priority-hierarchy', ['0', ' 7 '], ['8']],
    ['duration-in-seconds', 'mcptt', 'hang-time', ['PT0S', 'PT0.5S'], ['PT1M', 'P1D', 'PT1M30S', '-PT1S']],
    ['duration-in-seconds', 'mcdata', 'time-temp-data-waiting', ['PT3600S'], ['PT1H']],
    ['resource-priority', 'mcptt', 'resource-priority-namespace', ['mcpttq'], ['dsn', '']],
    ['resource-priority', 'mcdata', 'resource-priority-priority', ['15'], ['16', 'high']],
    ['resource-priority-order', 'mcvideo', 'resource-priority-priority', ['12'], ['11']],
    ['per-packet-priority', 'mcptt', 'mcptt-private-call-media', ['1', '8'], ['0', '9']],
  ])('%s: in %s, <%s> may be %j and not %j', (id, name, element, good, bad) => {
    for (const value of good) expect(idsIn(withValue(SAMPLES[name], element, value))).toEqual([]);
    for (const value of bad) expect(idsIn(withValue(SAMPLES[name], element, value))).toEqual([id]);
  });

  it('default-pqi: takes the standard values alone', () => {
    const withPqi = (value) =>
      withValue(SAMPLES.mcptt, 'default-pqi', `<mcptt-private-call-media>${value}</mcptt-private-call-media>`);
    const taken = [20, 21, 26, 27, 54, 55, 61, 62, 89, 90, 93, 94].filter(
      (value) => idsIn(withPqi(value)).length === 0,
    );
    expect(taken).toEqual([21, 26, 55, 61, 90, 93]);
  });

  it('service-domain: takes a domain name alone', () => {
    const withDomain = (domain) => idsIn(changed(SAMPLES.mcptt, '"example.org"', `"${domain}"`));
    for (const domain of ['mnc001.mcc001.3gppnetwork.org', 'Example.ORG.', 'lab'])
      expect(withDomain(domain)).toEqual([]);
    for (const domain of ['', 'sip:example.org', 'a..b', '-a.org', `${'a'.repeat(64)}.org`])
      expect(withDomain(domain)).toEqual(['service-domain']);
  });

  it('service-sections: asks for one section, and for none twice', () => {
    const [parameters, common] = [whole('service-configuration-params'), whole('common')];
    expect(idsIn(changed(SAMPLES.mcptt, parameters, ''))).toEqual(['service-sections']);
    expect(idsIn(changed(SAMPLES.mcptt, /<common>[^]*<\/off-network>/, ''))).toEqual(['service-sections']);
    expect(idsIn(changed(SAMPLES.mcptt, common, '$&$&'))).toEqual(['service-sections']);
    expect(idsIn(changed(SAMPLES.mcptt, common, ''))).toEqual([]);
  });

  it('file-availability: asks MCData for a default', () => {
    expect(idsIn(changed(SAMPLES.mcdata, whole('on-network'), ''))).toEqual(['file-availability']);
  });

  it('read a document whatever its prefix', () => {
    const prefixed = withValue(SAMPLES['mcptt UE'], 'Max-Simul-Call-N10', '5')
      .replace(/<(\/?)(?=\w)/g, '<$1u:')
      .replace('xmlns=', 'xmlns:u=');
    expect(validate(prefixed).findings).toMatchObject([{ message: '<Max-Simul-Call-N10> is "5". Give 1 to 4.' }]);
  });

  it('refuse when strict, unless they are ignored', () => {
    const xml = withValue(SAMPLES['mcptt UE'], 'Max-Simul-Call-N10', '5');
    expect(validate(xml, { strict: true })).toMatchObject({
      valid: false,
      problems: [
        { condition: 'constraint-failure', line: 9, message: expect.stringContaining('[private-call-limit]') },
      ],
    });
    expect(validate(xml, { strict: true, ignoreFindings: ['private-call-limit'] }).valid).toBe(true);
  });

  it('list a hundred findings, and count all', () => {
    const xml = changed(SAMPLES['mcptt UE'], whole('MCPTT-Group-Priority'), (rank) =>
      rank.replace('>7<', '>8<').repeat(150),
    );
    const { findings, findingCount } = validate(xml);
    expect([findings.length, findingCount]).toEqual([100, 150]);
  });
});

it('the manual lists every finding', async () => {
  const asText = (text) => text.replace(/<[\w-]+>/g, '`$&`');
  const rows = [...CONFIGURATION_FINDINGS, ...GROUP_FINDINGS].map(({ id, title, cure }) => [
    `\`${id}\``,
    title,
    asText(cure),
  ]);
  await expectTablesIn('configurations.md', { findings: table(['Finding', 'Meaning', 'Cure'], rows) });
});
