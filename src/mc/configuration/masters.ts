// TS 24.484: a master is a template from which the configuration of each device that it covers is generated.
import { escapeAttribute, escapeText } from '../../xml/escape.js';
import { attributeOf, childrenNamed, tokenOf, type XmlElement } from '../../xml/tree.js';
import type { Service } from '../services.js';

const DEFAULT_NAME = 'DEFAULT-MCPTT-INITIAL-UE.xml';
const UE_ID = /^mc(?:ptt|video|data)-UE-id$/i;
// RFC 7254, or the bare 14 to 16 digits.
const IMEI = /^(?:urn:gsma:imei:)?(\d{8})-?(\d{6})(?:-?\d{1,2})?(?:;.*)?$/i;
const SERIALS = 1_000_000;

/** The devices that a master is for. Absent for one that names none, and so is for all. */
export type Coverage = { readonly instances: ReadonlySet<string>; readonly ranges: readonly Range[] } | undefined;

interface Range {
  readonly tac: number;
  readonly low: number;
  readonly high: number;
}

export interface Master {
  readonly name: string;
  readonly coverage: Coverage;
}

export function coverageOf(root: XmlElement): Coverage {
  const ids = idElements(root);
  if (ids.every(({ children }) => children.length === 0)) return undefined;
  const all = (local: string): XmlElement[] => ids.flatMap((id) => childrenNamed(id, local));
  return {
    instances: new Set(all('Instance-ID-URN').map((instance) => instanceKey(tokenOf(instance)))),
    ranges: all('IMEI-range').flatMap(rangesOf),
  };
}

/** The master that names the device, else the narrowest range around it, else one for all; the first of equals. */
export function bestMaster<One extends Master>(masters: readonly One[], device: string | undefined): One | undefined {
  let best: { master: One; breadth: number } | undefined;
  for (const master of masters) {
    const breadth = breadthOf(master, device);
    if (breadth < (best?.breadth ?? Infinity)) best = { master, breadth };
  }
  return best?.master;
}

/** A master's text for one device. It no longer tells which other devices the master covers, nor whose it is. */
export function generate(root: XmlElement, service: Service, xui: string, device: string | undefined): string {
  const { text } = root.source;
  const prefix = root.name.slice(0, -root.local.length);
  const element = (local: string, content: string): string => `<${prefix}${local}>${content}</${prefix}${local}>`;
  const ids = idElements(root);
  const filled =
    device === undefined
      ? ''
      : element(ids[0]?.local ?? `${service}-UE-id`, element('Instance-ID-URN', escapeText(device)));

  const splices = ids.map(({ start, end }, index) => ({ start, end, text: index === 0 ? filled : '' }));
  if (ids.length === 0 && filled) splices.push(asFirstChild(root, filled));
  for (const [local, value] of Object.entries({ 'XUI-URI': xui, 'Instance-ID-URN': device })) {
    const { valueStart: start, end } = attributeOf(root, local) ?? {};
    if (start && end && value !== undefined) splices.push({ start, end, text: `"${escapeAttribute(value)}"` });
  }
  return splices
    .sort((a, b) => b.start - a.start)
    .reduce((result, one) => result.slice(0, one.start) + one.text + result.slice(one.end), text);
}

function asFirstChild(root: XmlElement, markup: string): { start: number; end: number; text: string } {
  const { source, contentStart, end, name } = root;
  if (contentStart === end) return { start: end - '/>'.length, end, text: `>${markup}</${name}>` };
  const indent = /^\s*/.exec(source.text.slice(contentStart, contentStart + 80))?.[0] ?? '';
  return { start: contentStart, end: contentStart, text: indent + markup };
}

function idElements({ children, namespace }: XmlElement): XmlElement[] {
  return children.filter((child) => child.namespace === namespace && UE_ID.test(child.local));
}

// Clients send a UUID with and without its URN prefix, and in either case (RFC 9562 §4).
function instanceKey(id: string): string {
  const [, tac, serial] = IMEI.exec(id) ?? [];
  if (tac && serial) return `imei ${tac}${serial}`;
  return /^(?:urn:uuid:)?([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/i.exec(id)?.[1]?.toLowerCase() ?? id;
}

function rangesOf(range: XmlElement): Range[] {
  // What is no number covers nothing.
  const number = (element: XmlElement | undefined): number => Number((element && tokenOf(element)) || NaN);
  const tac = number(childrenNamed(range, 'TAC')[0]);
  const bounds = [
    ...childrenNamed(range, 'SNR').map((serial) => ({ low: number(serial), high: number(serial) })),
    ...childrenNamed(range, 'SNR-range').map((serials) => ({
      low: number(childrenNamed(serials, 'Low-SNR')[0]),
      high: number(childrenNamed(serials, 'High-SNR')[0]),
    })),
  ];
  return (bounds.length > 0 ? bounds : [{ low: 0, high: SERIALS - 1 }]).map((bound) => ({ tac, ...bound }));
}

/** How many other devices are named in the same breath; infinite if this one is not covered. */
function breadthOf({ name, coverage }: Master, device: string | undefined): number {
  if (!coverage) return SERIALS + (name === DEFAULT_NAME ? 1 : 2);
  if (device === undefined) return Infinity;
  if (coverage.instances.has(instanceKey(device))) return -1;
  const [, tac = NaN, serial = NaN] = IMEI.exec(device)?.map(Number) ?? [];
  return coverage.ranges
    .filter((range) => range.tac === tac && range.low <= serial && serial <= range.high)
    .reduce((least, { low, high }) => Math.min(least, high - low, SERIALS), Infinity);
}
