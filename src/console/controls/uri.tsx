import type { VNode } from 'preact';

/** In a narrow place it breaks before the host, and not in the middle of a word. */
export function Uri({ of }: { of: string }): VNode {
  const at = of.includes('@') ? of.lastIndexOf('@') : of.length;
  return (
    <>
      {of.slice(0, at)}
      <wbr />
      {of.slice(at)}
    </>
  );
}
