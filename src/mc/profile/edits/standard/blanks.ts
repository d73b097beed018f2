/** An ID and its name, as XML text. */
export interface Blank {
  readonly uri: string;
  readonly name?: string | undefined;
}

/** Gives `item` once for each of a list. */
export type Each = (item: (one: Blank, index: string) => string) => string;

/** What differs between users: escaped values, or a template's tags. */
export interface Blanks {
  readonly user: Blank & { readonly name: string };
  readonly index: string;
  readonly organisation: string;
  readonly groups: Each;
  /** Gives `list`, if there are implicit affiliations. */
  readonly implicit: (list: (each: Each) => string) => string;
  readonly affiliations: string;
  readonly emergencyGroup: Blank;
  readonly emergencyContact: Blank;
  readonly proSe: { readonly discoveryGroup: string; readonly userInfo: string };
}

export const AFFILIATIONS = 8;

/** The schemas want ProSe IDs beside a private recipient, even of a user who never goes off-network. */
export const NO_PROSE: Blanks['proSe'] = { discoveryGroup: '000000', userInfo: '000000000000' };
