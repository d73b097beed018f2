import type { Caller } from '../access/caller.js';
import type { Service } from '../mc/services.js';
import type { Summary } from '../mc/verdict.js';
import type { DeliveryState } from '../store/fleet/delivery.js';
import {
  countProfiles,
  findProfiles,
  headsOf,
  type Conditions,
  type Order,
  type ProfileHead,
} from '../store/fleet/profiles.js';
import { documentPath, type Address } from '../xcap/address.js';
import { conditionsOf, type Filter } from './filter.js';
import type { Fleet } from './fleet.js';
import type { Page, Window } from './pages.js';
import { serviceOf } from './scope.js';
import { inOrder } from './selection.js';
import { isoTime } from './time.js';

/** A profile as a table or a roster shows it. */
export interface ProfileRow {
  readonly document: string;
  readonly etag: string;
  readonly modified: string;
  readonly user: string;
  readonly name: string | undefined;
  readonly organisation: string | undefined;
  readonly service: Service;
  readonly edition: string | undefined;
  readonly profileName: string | undefined;
  readonly enabled: boolean;
  readonly groups: { readonly uri: string; readonly name?: string }[];
  readonly emergencyGroups: string[];
  readonly findings: string[];
  readonly delivery: DeliveryState;
  readonly lastFetch: string | null;
}

export async function profilePage(
  fleet: Fleet,
  caller: Caller,
  filter: Filter,
  window: Window,
  order: Order,
): Promise<Page<ProfileRow>> {
  const { sql } = fleet.documents.store;
  await fleet.rechecker.settle();
  const conditions = await conditionsOf(fleet, caller, filter);
  const [total, addresses] = await Promise.all([
    countProfiles(sql, conditions),
    findProfiles(sql, conditions, window, order),
  ]);
  return { total, items: await profileRows(fleet, conditions, addresses) };
}

/** Of those of `addresses` that still meet the conditions. */
export async function profileRows(
  { documents }: Fleet,
  conditions: Conditions,
  addresses: readonly Address[],
): Promise<ProfileRow[]> {
  return inOrder(addresses, await headsOf(documents.store.sql, conditions, addresses)).map(rowOf);
}

function rowOf(head: ProfileHead): ProfileRow {
  const summary = JSON.parse(head.summary) as Summary;
  const { groups = [], emergencyGroups = [], findings = [] } = summary;
  return {
    document: documentPath(head),
    etag: head.etag,
    modified: isoTime(head.modified),
    user: head.xui,
    name: summary.displayName,
    organisation: summary.organisation,
    service: serviceOf(head.auid),
    edition: summary.edition,
    profileName: summary.profileName,
    enabled: summary.enabled !== false,
    // One group may stand both on and off the network.
    groups: groups.filter(({ uri }, index) => groups.findIndex((other) => other.uri === uri) === index),
    emergencyGroups: [...emergencyGroups],
    findings: [...findings],
    delivery: head.state,
    lastFetch: isoTime(head.last_fetch),
  };
}
