import { escapeText } from '../../src/xml/escape.js';

export const OBJECT = './MCPTTUserProfile';
export const USER = { 'Common/MCPTTUserID': 'sip:alice@example.org', 'Common/MCPTTUserProfileIndex': 1 };

/** The values of the leaves whose path ends in `pattern`, in order. */
export function valuesAt(nodes, pattern) {
  const ending = new RegExp(`/${pattern.replaceAll('<x>', '[^/]+')}$`);
  return Object.keys(nodes).flatMap((path) => (ending.test(path) ? [nodes[path]] : []));
}

export const mgmtTree = (lines) => ['<MgmtTree xmlns="syncml:dmddf1.2">', ...lines, '</MgmtTree>'].join('\n');

/** TNDS with a `<Path>` on each leaf, and no formats. The first of `leaves` stands on line 3. */
export function tndsWith(leaves) {
  const node = (path, value) => {
    const [, parent, name] = /^(.*)\/(.*)$/.exec(path);
    return `<Node><NodeName>${name}</NodeName><Path>${parent}</Path><Value>${escapeText(String(value))}</Value></Node>`;
  };
  const below = Object.entries(leaves).map(([path, value]) => node(`${OBJECT}/1/${path}`, value));
  return mgmtTree([node(`${OBJECT}/Status`, true), ...below]);
}

/** Notes as `line path`, with paths from the profile's node on. */
export const placesOf = (notes) => notes.map(({ line, path }) => `${line} ${path.replace(`${OBJECT}/1/`, '')}`);
