import { SILENT } from './failure.js';

/** Rejects, and calls `giveUp`, unless `answer` settles within `ms`. */
export function within<Result>(ms: number, answer: Promise<Result>, giveUp: () => void): Promise<Result> {
  return new Promise((resolve, reject) => {
    let lastChance: NodeJS.Immediate | undefined;
    const expire = (): void => {
      reject(Object.assign(new Error(`no answer within ${ms} ms`), { code: SILENT }));
      giveUp();
    };
    // If this process was the slow one, the answer waits in the socket, and is read before an immediate runs.
    const timer = setTimeout(() => (lastChance = setImmediate(expire)), ms);
    void answer.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      clearImmediate(lastChance);
    });
  });
}
