import type { Service } from '../../services.js';
import type { PermissionInEffect } from '../permissions/ruleset.js';

export interface Party {
  readonly uri: string;
  readonly name: string | null;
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
  readonly groups: readonly ExplainedGroup[];
  readonly emergency: readonly ExplainedRoute[];
  readonly limits: readonly ExplainedSetting[];
  readonly lists: readonly ExplainedList[];
  readonly areas: readonly ExplainedArea[];
  readonly permissions: Readonly<Record<string, PermissionInEffect>>;
}
