import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { listOf, parseSipUri, tagIn, topVia, uriIn } from '../../../src/sip/message/fields.js';
import { Framer } from '../../../src/sip/message/framer.js';
import { headerOf, serialize } from '../../../src/sip/message/message.js';
import { partsOf } from '../../../src/sip/message/multipart.js';
import { parseDatagram } from '../../../src/sip/message/parse.js';
import { Rejection } from '../../../src/sip/message/rejection.js';

const SEEDED = { seed: 5875, numRuns: 500 };
const parse = (text) => parseDatagram(Buffer.from(text), 65_535);
const BODY = 'preamble\r\n--b\r\nContent-Type: a/b\r\n\r\nü\r\n--bb\r\n--b \r\n\r\nbare\r\n--b--\r\nepilogue';
const SAMPLE = [
  'SUBSCRIBE sip:cms@example.org SIP/2.0',
  'v: SIP / 2.0 / UDP [::1]:5070 ;branch=z9hG4bK1;rport,',
  '\tSIP/2.0/TCP proxy.example.org',
  'f : "Smith, \\"J\\" <x>;tag=no" <sip:j@example.org;tag=neither>;tag=yes',
  'm: sip:j@host;expires=5',
  'O: xcap-diff',
  'c: multipart/mixed;',
  '  boundary=b',
  `l: ${Buffer.byteLength(BODY)}`,
  '',
  BODY,
].join('\r\n');

describe('a message', () => {
  it('is read through compact names, folded lines and quoted separators', () => {
    const request = parse(`\r\n${SAMPLE}`);
    expect(request).toMatchObject({ method: 'SUBSCRIBE', uri: 'sip:cms@example.org' });
    expect(listOf(request, 'via')).toHaveLength(2);
    expect(topVia(request)).toMatchObject({ host: '::1', port: 5070 });
    expect(headerOf(request, 'event')).toBe('xcap-diff');
    expect(tagIn(headerOf(request, 'from'))).toBe('yes');
    expect(uriIn(headerOf(request, 'from'))).toBe('sip:j@example.org;tag=neither');
    expect(uriIn(headerOf(request, 'contact'))).toBe('sip:j@host');
    expect(partsOf(request).map(({ body }) => body.toString())).toEqual(['ü\r\n--bb', 'bare']);
  });

  it('may end its lines with a line feed alone', () => {
    expect(parse('OPTIONS sip:a SIP/2.0\ni: 1\n\nbody')).toMatchObject({
      headers: [['call-id', '1']],
      body: Buffer.from('body'),
    });
  });

  it('ends where Content-Length says, in a datagram', () => {
    expect(parse('OPTIONS sip:a SIP/2.0\r\nl: 2\r\n\r\nbody').body.toString()).toBe('bo');
  });

  it.each([
    ['l: 5\r\n\r\nbody', /Content-Length/],
    ['l: -1\r\n\r\n', /Content-Length/],
    ['l: 0\r\nContent-Length: 4\r\n\r\nbody', /Content-Length/],
    ['no colon\r\n\r\n', /colon/],
    ['f: a\rInjected: b\r\n\r\n', /control character/],
    ['f: a\r\n', /ends before/],
  ])('has a fault with %j', (rest, message) => {
    expect(parse(`OPTIONS sip:a SIP/2.0\r\n${rest}`).fault).toEqual({
      status: 400,
      message: expect.stringMatching(message),
    });
    expect(parse(`SIP/2.0 200 OK\r\nl: 5\r\n${rest}`)).toBeUndefined();
  });
});

it.each([
  ['sip:+1;phone-context=x@Example.org;transport=TCP?subject=a', { host: 'example.org', port: undefined }],
  ['SIPS:[2001:db8::1]:5061', { host: '2001:db8::1', port: 5061, isSecure: true }],
])('reads the URI %s', (uri, expected) => {
  expect(parseSipUri(uri)).toMatchObject(expected);
});

it.each(['tel:+1', 'sip:', 'sip:a:0', 'sip:a:65536', 'sip:a b', '*'])('takes %s for no SIP URI', (uri) => {
  expect(parseSipUri(uri)).toBeUndefined();
});

describe('fuzzing', () => {
  const splinter = fc.oneof(fc.constantFrom(...'\r\n\0 \t:;,"\\<>[]=-'), fc.string({ unit: 'binary', maxLength: 5 }));
  const damaged = fc
    .array(fc.tuple(fc.nat(SAMPLE.length), fc.nat(12), splinter), { maxLength: 6 })
    .map((edits) => edits.reduce((text, [at, cut, put]) => text.slice(0, at) + put + text.slice(at + cut), SAMPLE));
  const input = fc.oneof(damaged, fc.uint8Array({ maxLength: 200 })).map((content) => Buffer.from(content));

  const framed = (bytes, cuts) => {
    const framer = new Framer(600);
    const ends = [...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
    return ends.flatMap((end, index) => framer.push(bytes.subarray(ends[index - 1] ?? 0, end)));
  };

  it('gives headers without line ends, or nothing, and refuses a body only with a Rejection', () => {
    let parsed = 0;
    fc.assert(
      fc.property(input, (bytes) => {
        const message = parseDatagram(bytes, 65_535);
        if (!message) return;
        parsed++;
        expect(message.headers.flat().join('')).not.toMatch(/[\r\n\0]/);
        expect(topVia(message)?.port ?? 1).toBeGreaterThan(0);
        expect(parseSipUri(uriIn(headerOf(message, 'contact') ?? ''))?.host).not.toBe('');
        try {
          partsOf(message);
        } catch (error) {
          expect(error).toBeInstanceOf(Rejection);
        }
      }),
      SEEDED,
    );
    expect(parsed).toBeGreaterThan(100);
  });

  it('frames a stream alike wherever it is cut', () => {
    fc.assert(
      fc.property(fc.array(input, { maxLength: 3 }), fc.array(fc.nat()), (inputs, cuts) => {
        const bytes = Buffer.concat([Buffer.from(SAMPLE), ...inputs]);
        const whole = framed(bytes, []);
        expect(whole[0].body.toString()).toBe(BODY);
        expect(framed(bytes, cuts)).toEqual(whole);
      }),
      SEEDED,
    );
  });

  it('reads back what it wrote', () => {
    const header = fc.tuple(
      fc.stringMatching(/^x-[a-z]{1,8}$/),
      fc.string().map((text) => text.trim()),
    );
    fc.assert(
      fc.property(fc.array(header), fc.uint8Array(), (headers, bytes) => {
        const request = { method: 'NOTIFY', uri: 'sip:a', headers, body: Buffer.from(bytes) };
        const length = ['content-length', String(bytes.length)];
        expect(parse(serialize(request))).toEqual({ ...request, headers: [...headers, length] });
      }),
      SEEDED,
    );
  });
});
