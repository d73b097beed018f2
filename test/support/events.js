import { once } from 'node:events';
import { get } from 'node:http';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';

/** The change stream. `next()` gives an event's `{ id, data }`, or nothing once the stream has ended. */
export async function openChanges({ url }, headers = {}) {
  const request = get(`${url}/api/v1/changes`, { headers, agent: false });
  onTestFinished(() => request.destroy());
  const [response] = await once(request, 'response');
  const reader = createInterface(response).on('error', () => undefined);
  const lines = reader[Symbol.asyncIterator]();
  const next = async (event = {}) => {
    const { value, done } = await lines.next();
    if (done || !value) return done ? undefined : event;
    const [, field, text] = /^(\w*): ?(.*)$/.exec(value);
    return next({ ...event, [field]: JSON.parse(text) });
  };
  return { response, next };
}
