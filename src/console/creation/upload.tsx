import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Upload } from '../../fleet/provisioning/upload-result.js';
import { SERVICES, TITLES, type Service } from '../../mc/services.js';
import { hasStatus } from '../api/request.js';
import { useWork, WorkProgress } from '../change/work.js';
import { Card } from '../controls/card.js';
import { Form } from '../controls/form.js';
import { Choice, TextInput } from '../controls/inputs.js';
import { Page } from '../controls/page.js';
import { linkToChangeset } from '../route.js';
import { useSession } from '../session.js';
import { FileField, formOf } from './files.js';
import { TemplateFiles } from './template-files.js';
import { UploadPreview } from './upload-preview.js';

const OWN = 'own';
const ENCODINGS = {
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'windows-1257': 'Baltic',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  shift_jis: 'Japanese',
  'euc-kr': 'Korean',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  macintosh: 'Old Macintosh',
};

interface Chosen {
  readonly files: readonly File[];
  readonly template: Service | typeof OWN;
  readonly ownTemplate: readonly File[];
  readonly encoding: string;
}

interface Previewed {
  readonly chosen: Chosen;
  /** The very bytes that were previewed. */
  readonly form: FormData;
  readonly upload: Upload;
}

export function UploadPage(): VNode {
  const { api } = useSession();
  const [chosen, setChosen] = useState<Chosen>({ files: [], template: 'mcptt', ownTemplate: [], encoding: '' });
  const [message, setMessage] = useState('');
  const [previewed, setPreviewed] = useState<Previewed>();
  const work = useWork();
  const { files, template, ownTemplate } = chosen;
  const needsTemplate = files.length === 0 || files.some(({ name }) => !/\.xml$/i.test(name));
  const isCsv = files.some(({ name }) => !/\.(?:xml|xlsx)$/i.test(name));
  const service = template === OWN ? undefined : template;
  const query = { service, encoding: (isCsv && chosen.encoding) || undefined };

  const preview = async (): Promise<void> => {
    setPreviewed(undefined);
    if (files.length === 0) throw new Error('Choose a spreadsheet or XML files first.');
    const isOwn = needsTemplate && !service;
    if (isOwn && ownTemplate.length === 0) throw new Error('Choose your template file, or a built-in template.');
    const form = await formOf({ file: files, template: isOwn ? ownTemplate : [] });
    setPreviewed({ chosen, form, upload: await work.run(() => api.previewUpload(form, query)) });
  };
  const store = async (form: FormData): Promise<void> => {
    const changeset = await work
      .run(() => api.upload(form, { ...query, message: message.trim() || undefined }))
      .catch((cause: unknown) => {
        if (!hasStatus(cause, 409)) throw cause;
        throw new Error('Nothing was stored, because something has changed since the preview. Preview again.', {
          cause,
        });
      });
    if (changeset === null) throw new Error('Nothing was stored, because the documents are already so.');
    work.leadTo(linkToChangeset(changeset));
  };

  const current = previewed?.chosen === chosen ? previewed : undefined;
  return (
    <Page title="Upload" lead="XML files, or a sheet with a row for each user. All of it is stored, or nothing.">
      <Card title="What to upload">
        <Form isHeld={work.isRunning} onSubmit={() => preview()}>
          <FileField
            label="Files"
            hint="XML documents, or one CSV file or Excel workbook (.xlsx)"
            accept=".xml,.csv,.tsv,.txt,.xlsx"
            multiple
            files={files}
            onChange={(picked) => setChosen({ ...chosen, files: picked, encoding: '' })}
          />
          {needsTemplate && (
            <div class="fields">
              <Choice
                label="Template for a sheet"
                value={template}
                onChange={(value) => setChosen({ ...chosen, template: value as Chosen['template'] })}
              >
                {SERVICES.map((name) => (
                  <option value={name}>Built-in {TITLES[name]} profile</option>
                ))}
                <option value={OWN}>My own template</option>
              </Choice>
              {isCsv && (
                <Choice
                  label="Encoding"
                  value={chosen.encoding}
                  onChange={(encoding) => setChosen({ ...chosen, encoding })}
                >
                  <option value="">Detect</option>
                  {Object.entries(ENCODINGS).map(([name, script]) => (
                    <option value={name}>
                      {script} ({name})
                    </option>
                  ))}
                </Choice>
              )}
              {service && <TemplateFiles service={service} />}
            </div>
          )}
          {needsTemplate && !service && (
            <FileField
              label="Template file"
              hint="A profile with {{column}} where a cell of the row belongs"
              files={ownTemplate}
              onChange={(picked) => setChosen({ ...chosen, ownTemplate: picked })}
            />
          )}
          <TextInput
            label="Reason"
            hint="Shown under Changes, beside your name."
            value={message}
            onChange={setMessage}
          />
          <div class="actions">
            <button class={current ? '' : 'primary'}>Preview</button>
          </div>
          {!current && <WorkProgress work={work} />}
        </Form>
      </Card>
      {current && <UploadPreview upload={current.upload} work={work} onStore={() => store(current.form)} />}
    </Page>
  );
}
