export type XmlFault = 'encoding' | 'syntax' | 'doctype' | 'limit';

/** Text that cannot be read as an XML document. */
export class XmlError extends Error {
  override readonly name = 'XmlError';

  constructor(
    readonly fault: XmlFault,
    message: string,
    readonly line = 1,
  ) {
    super(message);
  }
}
