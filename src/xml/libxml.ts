import { readFileSync } from 'node:fs';
import { ParseOption, XmlDocument, XmlLibError, XsdValidator, type ErrorDetail } from 'libxml2-wasm';
import { xmlRegisterFsInputProviders } from 'libxml2-wasm/lib/nodejs.mjs';
import { XmlError } from './error.js';

export interface SchemaError {
  readonly line: number;
  readonly message: string;
}

/** Gives the errors of one document against the XSD in a file. */
export type Validate = (schemaFile: string) => readonly SchemaError[];

const option: ParseOption =
  ParseOption.XML_PARSE_NONET |
  ParseOption.XML_PARSE_NO_XXE |
  ParseOption.XML_PARSE_BIG_LINES |
  ParseOption.XML_PARSE_COMPACT;
const ERROR_LEVEL = 2;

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
  const document = parse(bytes);
  try {
    return use((file) => errorsOf(document, compileSchema(file)));
  } finally {
    document.dispose();
  }
}

function parse(bytes: Uint8Array): XmlDocument {
  try {
    return XmlDocument.fromBuffer(bytes, { option });
  } catch (error) {
    const [first] = detailsOf(error);
    throw new XmlError('syntax', first?.message.trim() ?? 'the document is empty', first?.line);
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
