import type { IncomingMessage } from 'node:http';
import { endLine } from '../../http/api/export-end.js';
import { splitLines } from '../../http/api/lines.js';
import type { Page } from '../../http/api/shapes.js';
import { progress } from '../progress.js';
import { jsonIn, ServerRefused, type Api } from './api.js';
import { brokenOff, chunksOf } from './exchange.js';

/** Hands `take` every document of the server, and gives their number. Throws unless the export is proved whole. */
export async function readExport(api: Api, take: (document: string, xml: string) => void): Promise<number> {
  const { response, hasEnd } = await openExport(api);
  const documents = new Set<string>();
  let announced: number | undefined;
  const lines = splitLines((bytes) => {
    const line = jsonIn(bytes.toString()) as { document?: string; xml?: string } | null | undefined;
    if (line?.document !== undefined && line.xml !== undefined) {
      documents.add(line.document);
      take(line.document, line.xml);
      return;
    }
    announced = endLine.safeParse(line).data?.documents;
    if (announced === undefined) throw brokenOff();
  });
  for await (const chunk of chunksOf(response)) lines.push(chunk);
  if (lines.rest().length > 0) throw brokenOff();
  if (hasEnd ? announced !== documents.size : !(await hasLastDocument(api, documents))) throw brokenOff();
  return documents.size;
}

async function openExport(api: Api): Promise<{ response: IncomingMessage; hasEnd: boolean }> {
  try {
    return { response: await api.open('/export', { query: { end: 'true' } }), hasEnd: true };
  } catch (error) {
    if (!(error instanceof ServerRefused && error.status === 400)) throw error;
    return { response: await api.open('/export'), hasEnd: false };
  }
}

// Release 0.1 sends no end line. It exports in the order of its listing, so what broke off lacks the listing's last.
async function hasLastDocument(api: Api, documents: ReadonlySet<string>): Promise<boolean> {
  progress('Checking that the export is whole');
  let [last, cursor]: (string | null | undefined)[] = [];
  do {
    const page: Page = await api.json<Page>('/documents', { query: { limit: '1000', ...(cursor && { cursor }) } });
    [last, cursor] = [page.items.at(-1)?.document ?? last, page.next];
  } while (cursor);
  return !last || documents.has(last);
}
