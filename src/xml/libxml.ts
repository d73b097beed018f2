import { readFileSync } from 'node:fs';
import { ParseOption, XmlDocument, XmlLibError, XsdValidator, type ErrorDetail } from 'libxml2-wasm';
import { XmlErrorStruct } from 'libxml2-wasm/lib/libxml2.mjs';
import { xmlRegisterFsInputProviders } from 'libxml2-wasm/lib/nodejs.mjs';
import { XmlError } from './error.js';

export interface SchemaError {
  readonly line: number;
  readonly message: string;
}

/** Gives the errors of one document, or of a well-formed `excerpt` made from it, against the XSD in a file. */
export type Validate = (schemaFile: string, excerpt?: string) => readonly SchemaError[];

const option: ParseOption =
  ParseOption.XML_PARSE_NONET |
  ParseOption.XML_PARSE_NO_XXE |
  ParseOption.XML_PARSE_BIG_LINES |
  ParseOption.XML_PARSE_COMPACT;
const ERROR_LEVEL = 2;
const BARE_AMPERSAND = 'an "&" begins no reference; in text, write it as &amp;';

// A compiled schema points into its document, so both live as long as the thread.
const compiled = new Map<string, { document: XmlDocument; validator: XsdValidator }>();
let readsFiles = false;

/** Compiles an XSD on its first use; throws with libxml2's reasons if it is not one. */
export function compileSchema(file: string): XsdValidator {
  let schema = compiled.get(file);
  if (!schema) {
    readsFiles ||= xmlRegisterFsInputProviders();
    const document = XmlDocument.fromBuffer(readFileSync(file), { url: file });
    schema = { document, validator: XsdValidator.fromDoc(document) };
    compiled.set(file, schema);
  }
  return schema.validator;
}

/** Has libxml2 judge that `bytes` are well-formed, and lets `use` validate them while they are parsed. */
export function withWellFormed<Result>(bytes: Uint8Array, use: (validate: Validate) => Result): Result {
  return withUnparsed(
    bytes,
    use,
    withoutNodePaths(() => parse(bytes)),
  );
}

/** The same for bytes that are known to be well-formed, which are parsed only once `use` validates them. */
export function withUnparsed<Result>(
  bytes: Uint8Array,
  use: (validate: Validate) => Result,
  document?: XmlDocument,
): Result {
  try {
    return use((file, excerpt) =>
      excerpt === undefined
        ? withoutNodePaths(() => errorsOf((document ??= parse(bytes)), compileSchema(file)))
        : withWellFormed(Buffer.from(excerpt), (validate) => validate(file)),
    );
  } finally {
    document?.dispose();
  }
}

// libxml2-wasm gives each error an XPath, with no way to opt out, by a walk over all siblings, comments included.
// That is quadratic, and only the line is used here; an error that names no node gets no path.
function withoutNodePaths<Result>(run: () => Result): Result {
  const fields: { node: (error: number) => number } = XmlErrorStruct;
  const { node } = fields;
  fields.node = () => 0;
  try {
    return run();
  } finally {
    fields.node = node;
  }
}

function parse(bytes: Uint8Array): XmlDocument {
  try {
    return XmlDocument.fromBuffer(bytes, { option });
  } catch (error) {
    const [first] = detailsOf(error);
    const message = first?.message.trim() ?? 'the document is empty';
    const isBareAmpersand = /^(?:xmlParseEntityRef: no name|EntityRef: expecting ';')/.test(message);
    throw new XmlError('syntax', isBareAmpersand ? BARE_AMPERSAND : message, first?.line);
  }
}

function errorsOf(document: XmlDocument, validator: XsdValidator): readonly SchemaError[] {
  try {
    validator.validate(document);
    return [];
  } catch (error) {
    const details = detailsOf(error);
    if (details.length === 0) throw error;
    return details;
  }
}

function detailsOf(error: unknown): ErrorDetail[] {
  if (!(error instanceof XmlLibError)) throw error;
  return error.details.filter((detail) => detail.level >= ERROR_LEVEL);
}
