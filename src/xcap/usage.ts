/** RFC 4825 §5 */
export interface ApplicationUsage {
  readonly auid: string;
  readonly mediaType: string;
  /** The default document namespace; empty for none. */
  readonly namespace: string;
  readonly trees: readonly ('users' | 'global')[];
  /** How many directories may stand between the tree and a document. */
  readonly subdirectories?: number;
}
