import { escapeText } from '../../../xml/escape.js';

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

/** Control characters become references, so that an element stays on its line and a terminal shows it unharmed. */
export function withoutControls(markup: string): string {
  return markup.replace(/\p{Cc}/gu, (control) => `&#${control.charCodeAt(0)};`);
}

export function textElement(name: string, text: string): string {
  return `<${name}>${withoutControls(escapeText(text))}</${name}>`;
}
