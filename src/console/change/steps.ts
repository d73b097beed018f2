import type { FleetEditJson } from '../../http/api/fleet/shapes.js';

export const ACTIONS = {
  'add-group': 'Add a group',
  'remove-group': 'Remove a group',
  'replace-group': 'Replace a group',
  'emergency-group': 'Set the emergency group',
  allow: 'Allow a permission',
  deny: 'Deny a permission',
  disable: 'Disable the profiles',
  enable: 'Enable the profiles',
} as const;

/** One row of the form. It keeps every field, so that choosing another action loses no typing. */
export interface Step {
  readonly action: keyof typeof ACTIONS;
  readonly group: string;
  readonly replacement: string;
  readonly name: string;
  readonly implicit: boolean;
  readonly permission: string;
}

export const NEW_STEP: Step = {
  action: 'add-group',
  group: '',
  replacement: '',
  name: '',
  implicit: false,
  permission: '',
};

export function editOf({ action, group, replacement, implicit, permission, ...step }: Step): FleetEditJson {
  const [uri, name] = [group.trim(), step.name.trim() || undefined];
  switch (action) {
    case 'add-group':
      return { kind: action, uri, name, implicit: implicit || undefined };
    case 'replace-group':
      return { kind: action, uri, with: replacement.trim(), name };
    case 'remove-group':
    case 'emergency-group':
      return { kind: action, uri };
    case 'allow':
    case 'deny':
      return { kind: 'permission', name: permission, value: action === 'allow' };
    case 'disable':
    case 'enable':
      return { kind: 'status', enabled: action === 'enable' };
  }
}
