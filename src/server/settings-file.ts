import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { parse } from 'yaml';
import { messageOf, SettingsError } from '../runtime/errors.js';
import { decodeFile } from '../xml/transcode.js';

export type RawSettings = Record<string, unknown>;

const PATH_KEY = /^(?:seed|store|file|schema|\w+File)$/;
const NOT_A_PATH = /^(?::memory:$|[a-z]+:\/\/|$)/;

/** Reads YAML or JSON. A relative path in it is relative to the file. */
export function readSettingsFile(file: string): RawSettings {
  let content: unknown;
  try {
    content = parse(decodeFile(readFileSync(file)), { prettyErrors: false }) ?? {};
  } catch (error) {
    throw new SettingsError(`config: ${file}${lineIn(file, error)}: ${messageOf(error)}. Name a YAML or JSON file.`);
  }
  if (!isMapping(content)) throw new SettingsError(`config: ${file} must hold keys and values, such as "port: 8080".`);
  return withPathsFrom(dirname(file), content, false) as RawSettings;
}

function isMapping(value: unknown): value is RawSettings {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

// The parser's own way to show the place would print the line, which may hold a token.
function lineIn(file: string, error: unknown): string {
  if (!(error instanceof Error && 'pos' in error && Array.isArray(error.pos))) return '';
  return `:${decodeFile(readFileSync(file)).slice(0, Number(error.pos[0])).split('\n').length}`;
}

function withPathsFrom(folder: string, value: unknown, isPath: boolean): unknown {
  if (typeof value === 'string') return isPath && !NOT_A_PATH.test(value) ? resolve(folder, value) : value;
  if (Array.isArray(value)) return value.map((item) => withPathsFrom(folder, item, false));
  if (!isMapping(value)) return value;
  const entries = Object.entries(value);
  return Object.fromEntries(
    entries.map(([key, item]) => [key, withPathsFrom(folder, item, isPath || key === 'schemas' || PATH_KEY.test(key))]),
  );
}
