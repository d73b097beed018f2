import type { Service } from '../../services.js';
import type { PermissionInEffect } from '../permissions/ruleset.js';

export interface Party {
  readonly uri: string;
  readonly name: string | null;
  /** What else the profile says of it, such as its key server. */
  readonly details?: readonly string[];
}

export interface ExplainedGroup extends Party {
  readonly network: 'on' | 'off';
  /** The user is affiliated to it at sign-in. */
  readonly implicit: boolean;
  readonly priority: number | null;
  /** Where a list is empty, the UE initial configuration's server applies. */
  readonly servers: Readonly<Record<'groupManagement' | 'identity' | 'keyManagement', readonly string[]>>;
  /** MCData: whether its communications may be kept in the message store. */
  readonly messageStore?: boolean;
}

export interface ExplainedRoute {
  readonly kind: string;
  readonly label: string;
  readonly permission: string;
  readonly allowed: boolean | null;
  readonly targets: readonly Party[];
  /** Whom it reaches, in words. */
  readonly reaches: string;
}

/** A limit or a setting, with what is in effect once other settings have overridden it. */
export interface ExplainedSetting {
  readonly id: string;
  readonly label: string;
  readonly value: string;
}

export interface ExplainedList {
  readonly id: string;
  readonly label: string;
  /** A permission lets anyone count as listed. */
  readonly anyone: boolean;
  readonly entries: readonly Party[];
  /** What the list holds besides, such as ProSe users. */
  readonly details?: readonly string[];
}

/** In degrees. */
export interface Point {
  readonly latitude: number;
  readonly longitude: number;
}

export type Shape =
  | { readonly type: 'polygon'; readonly corners: readonly Point[] }
  | {
      readonly type: 'arc';
      readonly center: Point;
      readonly radiusMetres: number;
      /** In degrees, clockwise from north. */
      readonly offsetAngle: number;
      readonly includedAngle: number;
    };

export interface ExplainedArea {
  /** The group or functional alias that it concerns. */
  readonly subject: string;
  readonly on: 'enter' | 'exit';
  readonly effect: string;
  readonly shape: Shape;
  /** What has to hold as well: a speed, a heading, an active alias. */
  readonly conditions: readonly string[];
}

export type ExplainedPermission = PermissionInEffect & {
  readonly note?: string;
  /** It is granted, but has no effect; `note` says why. */
  readonly idle?: true;
};

export interface Row {
  readonly label: string;
  readonly value: string;
}

export interface Section {
  readonly id: 'identity' | 'servers' | 'forwarding' | 'automatic' | 'rules' | 'ignored' | 'others';
  readonly title: string;
  readonly rows: readonly Row[];
}

/** What a profile means. */
export interface Explanation {
  readonly service: Service;
  readonly edition: string;
  readonly xui: string;
  readonly user: Party | null;
  readonly aliases: readonly string[];
  readonly organisation: string | null;
  readonly participantType: string | null;
  readonly profileName: string | null;
  readonly index: number | null;
  readonly enabled: boolean;
  readonly preselected: boolean;
  /** It has no mark, but is its user's only profile. A file does not tell that. */
  readonly preselectedByDefault: boolean;
  /** Its edition has the mark. */
  readonly preselectable: boolean;
  /** Why it is not valid: the first ten reasons; `errorCount` counts all. */
  readonly errors: readonly { readonly line: number; readonly message: string }[];
  readonly errorCount: number;
  readonly groups: readonly ExplainedGroup[];
  readonly emergency: readonly ExplainedRoute[];
  readonly limits: readonly ExplainedSetting[];
  readonly lists: readonly ExplainedList[];
  readonly areas: readonly ExplainedArea[];
  /** Those of its edition, and any other that a rule states. */
  readonly permissions: Readonly<Record<string, ExplainedPermission>>;
  /** Every value that has no field above. None is empty. */
  readonly sections: readonly Section[];
}
