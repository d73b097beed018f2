import type { Service } from '../../services.js';
import type { Contact } from './contacts.js';
import type { Named } from './entries.js';

export interface NewProfile {
  readonly service: Service;
  readonly user: string;
  readonly name: string;
  readonly organisation: string;
  readonly groups: readonly (Named & { readonly implicit?: boolean | undefined })[];
  /** One of `groups`. */
  readonly emergencyGroup: string;
  /** Whom private emergency calls and alerts reach. */
  readonly emergencyContact: Contact;
  readonly index?: number | undefined;
}
