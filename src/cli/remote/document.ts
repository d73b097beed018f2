import type { Api } from './api.js';

export const DOCUMENT_HELP = 'the path after the XCAP root, such as AUID/users/XUI/NAME';

/** The path after the XCAP root, also where a document's whole URL was pasted. */
export function documentIn({ server }: Api, given: string): string {
  const pathOf = (url: string): string => url.replace(/^https?:\/\/[^/]*/i, '');
  const [path, root] = [pathOf(given.trim()), `${pathOf(server.xcapRoot)}/`];
  return path.startsWith(root) ? path.slice(root.length) : path.replace(/^\//, '');
}
