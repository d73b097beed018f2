// TS 24.484: a master is a template from which the configuration of each device that it covers is generated.
import { childrenNamed, tokenOf, type XmlElement } from '../../xml/tree.js';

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

export function idElements({ children, namespace }: XmlElement): XmlElement[] {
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
