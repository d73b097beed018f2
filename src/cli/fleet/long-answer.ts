import type { IncomingMessage } from 'node:http';
import type { Line, ObstacleJson, ProgressJson, RefusalJson } from '../../http/api/fleet/shapes.js';
import { splitLines } from '../../http/api/lines.js';
import { SettingsError } from '../../runtime/errors.js';
import { InputRefused } from '../output.js';
import { progress } from '../progress.js';
import type { Api } from '../remote/api.js';
import { brokenOff, chunksOf } from '../remote/exchange.js';
import { AnswerLost } from '../remote/outcome.js';

const STEPS: Readonly<Record<ProgressJson['step'], string>> = {
  selecting: 'Selecting',
  editing: 'Editing',
  checking: 'Checking',
  storing: 'Storing',
  listing: 'Listing',
};

const OVERRIDES: Readonly<Partial<Record<ObstacleJson['kind'], string>>> = {
  emergency: 'Name a new target with --emergency-group, or pass --force.',
  unknown: 'Correct the IDs, or pass --skip-unknown.',
  changed: 'Pass --skip-changed to undo the others.',
  'not-kept': 'Pass --skip-changed to undo the others.',
};

export interface Parts {
  readonly data?: (bytes: Buffer) => void;
  readonly items?: (items: never[]) => void;
}

/** Shows the progress of a long answer, and gives its result. Throws if it is refused or cut short. */
export async function resultOf<Result>(response: IncomingMessage, parts: Parts = {}): Promise<Result> {
  const lines: (Line<Result> | { items: never[] })[] = [];
  const splitter = splitLines((line) => lines.push(JSON.parse(line.toString()) as never));
  for await (const chunk of chunksOf(response)) {
    splitter.push(chunk);
    for (const line of lines.splice(0)) {
      if ('result' in line) return line.result;
      if ('refused' in line) throw errorOf(line.refused);
      if ('data' in line) parts.data?.(Buffer.from(line.data, 'base64'));
      else if ('items' in line) parts.items?.(line.items);
      else progress(describe(line.progress));
    }
  }
  throw brokenOff();
}

/** All the items of a listing. */
export async function listed<Item>(api: Api, route: string, query: Record<string, string>): Promise<Item[]> {
  const all: Item[] = [];
  await resultOf(await api.open(route, { query }), { items: (items) => all.push(...items) });
  return all;
}

export const describeObstacle = ({ subject, message }: ObstacleJson): string => `${subject}: ${message}`;

function describe({ step, done, total }: ProgressJson): string {
  return total > 0 ? `${STEPS[step]} ${done > 0 ? `${done} of ` : ''}${total}` : STEPS[step];
}

function errorOf({ status, message, obstacles }: RefusalJson): Error {
  if (status >= 500 && !/nothing was (stored|changed)/.test(message)) return new AnswerLost(message);
  if (status >= 500) return new SettingsError(`The server could not do it. ${message}`);
  const cures = new Set(obstacles.flatMap(({ kind }) => OVERRIDES[kind] ?? []));
  return new InputRefused([...obstacles.map(describeObstacle), [message, ...cures].join(' ')].join('\n'));
}
