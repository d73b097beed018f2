import http from 'node:http';
import https from 'node:https';

export const bearer = (token) => ({ authorization: `Bearer ${token}` });

/** Sends `path` exactly as given, which fetch() would not. */
export function request(url, method, path, { body, headers = {}, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const outgoing = (url.startsWith('https') ? https : http).request(url, { method, path, headers, ...options });
    outgoing.on('error', reject).on('response', (incoming) =>
      incoming.toArray().then((chunks) => {
        const bytes = Buffer.concat(chunks);
        const { statusCode: status, headers } = incoming;
        const type = headers['content-type']?.split(';')[0];
        const text = bytes.toString();
        const json = type === 'application/json' ? JSON.parse(text) : undefined;
        resolve({ status, headers, bytes, text, json, type, etag: headers.etag });
      }, reject),
    );
    outgoing.end(body);
  });
}

function mediaTypeFor(path) {
  if (path.includes('/~~/')) return `application/xcap-${/\/@[^/\]]+$/.test(path.split('?')[0]) ? 'att' : 'el'}+xml`;
  const [, service, kind] = /^org\.3gpp\.(\w+)\.([\w-]+)\//.exec(path) ?? [];
  return service ? `application/vnd.3gpp.${service}-${kind}+xml` : 'application/test+xml';
}

/** The address of a node in the document at `path`. */
export const node = (path, selector, query) => `${path}/~~/${encodeURI(selector)}${query ? `?${query}` : ''}`;

/** A client of one server; `path` is what follows the XCAP root. Every request carries the `common` headers. */
export function clientOf({ url, xcapRoot }, common = {}, options = {}) {
  const raw = (method, path, headers, body) =>
    request(url, method, path, { body, headers: { ...common, ...headers }, ...options });
  const send = (method, path, headers, body) => raw(method, `${xcapRoot.slice(url.length)}/${path}`, headers, body);
  const apiPath = (route, query) => `/api/v1/${route}${query ? `?${new URLSearchParams(query)}` : ''}`;
  return {
    url,
    xcapRoot,
    raw,
    send,
    get: (path, headers) => send('GET', path, headers),
    put: (path, body, headers) => send('PUT', path, { 'content-type': mediaTypeFor(path), ...headers }, body),
    delete: (path, headers) => send('DELETE', path, headers),
    api: (route, query) => raw('GET', apiPath(route, query)),
    post: (route, body, query) =>
      raw('POST', apiPath(route, query), { 'content-type': 'application/json' }, JSON.stringify(body)),
    batch: (lines, query) =>
      raw(
        'POST',
        apiPath('batch', query),
        { 'content-type': 'application/x-ndjson' },
        lines.map((line) => JSON.stringify(line)).join('\n'),
      ),
    with: (headers) => clientOf({ url, xcapRoot }, headers, options),
  };
}
