import { lintGutter, setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { diff } from '@codemirror/merge';
import { EditorState, Transaction, type Line } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { basicSetup } from 'codemirror';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Remark } from '../document/remarks.js';
import { amend } from '../route.js';
import { shown, withChanges } from './stored-text.js';
import { mountView } from './view.js';

interface Props {
  readonly xml: string;
  /** Absent while this text is being checked. */
  readonly remarks: readonly Remark[] | undefined;
  readonly line: number;
  /** Absent for one who may only read. */
  readonly onChange: ((xml: string) => void) | undefined;
}

export function XmlEditor({ xml, remarks, line, onChange }: Props): VNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const text = useRef(xml);

  useLayoutEffect(() => {
    const listener = EditorView.updateListener.of(({ docChanged, changes, transactions }) => {
      if (!docChanged || transactions.some((transaction) => transaction.annotation(Transaction.remote))) return;
      onChange?.((text.current = withChanges(text.current, changes)));
    });
    const extensions = [basicSetup, lintGutter(), listener, EditorState.readOnly.of(!onChange)];
    view.current = host.current && mountView(host.current, xml, 'XML', extensions);
    return () => view.current?.destroy();
  }, []);

  useLayoutEffect(() => {
    if (xml !== text.current && view.current) replaceText(view.current, shown(xml));
    text.current = xml;
  }, [xml]);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || !remarks) return;
    const diagnostics = remarks.map((remark) => diagnosticOf(lineAt(editor, remark.line), remark));
    editor.dispatch(setDiagnostics(editor.state, diagnostics));
  }, [remarks]);

  useLayoutEffect(() => {
    if (!view.current || !Number.isInteger(line)) return;
    const { to } = lineAt(view.current, line);
    view.current.dispatch({ selection: { anchor: to }, effects: EditorView.scrollIntoView(to, { y: 'center' }) });
    view.current.focus();
    // So that the same link leads here again.
    amend({ line: '' });
  }, [line]);

  return <div class="editor card" ref={host} />;
}

// By its differences, so that the cursor and the scroll position stay.
function replaceText(view: EditorView, text: string): void {
  const changes = diff(view.state.doc.toString(), text, { timeout: 200 }).map(({ fromA, toA, fromB, toB }) => ({
    from: fromA,
    to: toA,
    insert: text.slice(fromB, toB),
  }));
  view.dispatch({ changes, annotations: [Transaction.remote.of(true), Transaction.addToHistory.of(false)] });
}

function lineAt({ state: { doc } }: EditorView, number: number): Line {
  return doc.line(Math.min(Math.max(number, 1), doc.lines));
}

function diagnosticOf({ to, text }: Line, { severity, message }: Remark): Diagnostic {
  return { from: to - text.trimStart().length, to, severity, message };
}
