import { xmlLanguage } from '@codemirror/lang-xml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { shown } from './stored-text.js';

const COLOURS = HighlightStyle.define([
  { tag: [tags.tagName, tags.angleBracket], color: 'var(--accent)' },
  { tag: tags.attributeName, color: 'var(--quiet)' },
  { tag: [tags.attributeValue, tags.character], color: 'var(--good)' },
  { tag: [tags.comment, tags.processingInstruction], color: 'var(--quiet)', fontStyle: 'italic' },
]);

const THEME = EditorView.theme({
  '&': { height: '100%', fontSize: '13px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55' },
  '.cm-cursor': { borderLeftColor: 'var(--text)' },
  '.cm-gutters': { background: 'var(--surface)', color: 'var(--quiet)', border: 'none' },
  '.cm-activeLine, .cm-activeLineGutter': { background: 'var(--hover)' },
  '.cm-selectionBackground': { background: 'var(--selection) !important' },
  '.cm-tooltip, .cm-panels, .cm-button, .cm-textfield, .cm-foldPlaceholder': {
    background: 'var(--surface)',
    color: 'var(--text)',
    borderColor: 'var(--line)',
  },
  '.cm-button, .cm-textfield': { fontSize: 'inherit', borderRadius: '4px' },
  '.cm-searchMatch, .cm-selectionMatch': { background: 'var(--selection)' },
  '.cm-searchMatch-selected': { outline: '1px solid var(--accent)' },
  // CodeMirror's own markers are data: images, which the content security policy does not admit.
  '.cm-lintRange': {
    backgroundImage: 'none',
    textDecoration: 'underline wavy var(--tone)',
    textUnderlineOffset: '3px',
  },
  '.cm-lint-marker': {
    content: 'normal',
    width: '9px',
    height: '9px',
    margin: '3px',
    borderRadius: '50%',
    background: 'var(--tone)',
  },
  '.cm-lintRange-error, .cm-lint-marker-error': { '--tone': 'var(--danger)' },
  '.cm-lintRange-warning, .cm-lint-marker-warning': { '--tone': 'var(--warning)' },
  '&.cm-merge-b .cm-changedLine': { background: 'var(--good-wash)' },
  '.cm-deletedChunk': { background: 'var(--danger-wash)' },
  '&.cm-merge-b .cm-changedText': { background: 'var(--good-wash)' },
  '&.cm-merge-b .cm-deletedChunk .cm-deletedText': { background: 'var(--danger-wash)' },
  '.cm-changeGutter': { width: '16px', paddingLeft: '0', textAlign: 'center' },
  '&.cm-merge-b .cm-changedLineGutter, &.cm-merge-b .cm-deletedLineGutter': { background: 'none' },
  '.cm-changedLineGutter::before': { content: '"+"', color: 'var(--good)' },
  '.cm-deletedLineGutter::before': { content: '"−"', color: 'var(--danger)' },
  '.cm-collapsedLines:before, .cm-collapsedLines:after': { content: 'none' },
  '.cm-collapsedLines': { background: 'var(--hover)', color: 'var(--quiet)' },
});

/** In a shadow root CodeMirror adopts its style sheets, where it would otherwise need an inline <style>. */
export function mountView(host: HTMLElement, xml: string, label: string, extensions: Extension): EditorView {
  const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
  const named = EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' });
  const look = [xmlLanguage, syntaxHighlighting(COLOURS), THEME, named];
  return new EditorView({ root, parent: root, doc: shown(xml), extensions: [extensions, look] });
}
