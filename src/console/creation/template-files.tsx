import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Service } from '../../mc/services.js';
import { messageOf } from '../../runtime/errors.js';
import { download } from '../controls/download.js';
import { Notice } from '../controls/notice.js';
import { useSession } from '../session.js';

const FILES = { 'sample.xlsx': 'Sample workbook', 'sample.csv': 'Sample CSV', 'template.xml': 'The template' };

/** Buttons, since a link could not send the token. */
export function TemplateFiles({ service }: { service: Service }): VNode {
  const { api } = useSession();
  const [error, setError] = useState('');
  const save = (name: string): void => {
    setError('');
    api.templateFile(service, name).then(
      (content) => download(`${service}-${name}`, content),
      (thrown: unknown) => setError(messageOf(thrown)),
    );
  };
  return (
    <div class="downloads" role="group" aria-label="Download">
      <span class="quiet">Download:</span>
      {Object.entries(FILES).map(([name, label]) => (
        <button type="button" class="plain" onClick={() => save(name)}>
          {label}
        </button>
      ))}
      {error && <Notice tone="danger">{error}</Notice>}
    </div>
  );
}
