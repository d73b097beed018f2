import { unifiedMergeView } from '@codemirror/merge';
import { EditorState } from '@codemirror/state';
import { EditorView, lineNumbers } from '@codemirror/view';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { shown } from './stored-text.js';
import { mountView } from './view.js';

/** Removed lines in red, added lines in green. With nothing `before`, just the text. */
export function Comparison({ before, after }: { before: string; after: string }): VNode {
  const host = useRef<HTMLDivElement>(null);
  const original = shown(before);
  const looksSame = original === shown(after);
  useLayoutEffect(() => {
    if (!host.current || looksSame) return undefined;
    const differences = unifiedMergeView({
      original,
      mergeControls: false,
      collapseUnchanged: { margin: 3 },
      diffConfig: { scanLimit: 20_000, timeout: 500 },
    });
    const reading = [lineNumbers(), EditorView.lineWrapping, EditorState.readOnly.of(true)];
    const view = mountView(host.current, after, 'Comparison', [reading, before ? differences : []]);
    return () => view.destroy();
  }, [before, after]);

  if (!looksSame) return <div class="comparison" ref={host} />;
  return (
    <p class="quiet">{before === after ? 'The two are the same.' : 'Only line ends or the byte-order mark differ.'}</p>
  );
}
