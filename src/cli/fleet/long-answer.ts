import type { IncomingMessage } from 'node:http';
import { STEP_WORDS } from '../../fleet/step-words.js';
import type { Line, ObstacleJson, ProgressJson, RefusalJson } from '../../http/api/fleet/shapes.js';
import { splitLines } from '../../http/api/lines.js';
import { SettingsError } from '../../runtime/errors.js';
import { InputRefused } from '../output.js';
import { progress } from '../progress.js';
import type { Api } from '../remote/api.js';
import { brokenOff, chunksOf } from '../remote/exchange.js';
import { AnswerLost } from '../remote/outcome.js';

const OVERRIDES: Readonly<Partial<Record<ObstacleJson['kind'], string>>> = {
  emergency: 'Name a new target with --emergency-group, or pass --force.',
  unknown: 'Correct the IDs, or pass --skip-unknown.',
  changed: 'Pass --skip-changed to undo the others.',
  'not-kept': 'Pass --skip-changed to undo the others.',
};

const MANY = 10;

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

/** Names every one. A cause that many share stands once, after them, where it does not scroll away. */
export function describeObstacles(obstacles: readonly ObstacleJson[]): string[] {
  const byCause = new Map<string, string[]>(obstacles.map(({ message }) => [message, []]));
  for (const { subject, message } of obstacles) byCause.get(message)?.push(subject);
  return [...byCause].flatMap(([cause, subjects]) =>
    subjects.length < MANY
      ? subjects.map((subject) => `${subject}: ${cause}`)
      : [...subjects.map((subject) => `  ${subject}`), `Each of these ${subjects.length}: ${cause}`],
  );
}

function describe({ step, done, total }: ProgressJson): string {
  return total > 0 ? `${STEP_WORDS[step]} ${done > 0 ? `${done} of ` : ''}${total}` : STEP_WORDS[step];
}

function errorOf({ status, message, obstacles }: RefusalJson): Error {
  if (status >= 500 && !/nothing was (stored|changed)/.test(message)) return new AnswerLost(message);
  if (status >= 500) return new SettingsError(`The server could not do it. ${message}`);
  const cures = new Set(obstacles.flatMap(({ kind }) => OVERRIDES[kind] ?? []));
  return new InputRefused([...describeObstacles(obstacles), [message, ...cures].join(' ')].join('\n'));
}
