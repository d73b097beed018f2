import { expect, it } from 'vitest';
import { withFormFile } from '../../../src/fleet/provisioning/form-file.js';
import { fieldsOf } from '../../../src/fleet/provisioning/multipart.js';

const part = (text, header = '') =>
  `\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n${header}\r\n${text}\r\n`;

const filesIn = (body) =>
  withFormFile(
    async (append) => append(Buffer.from(body)),
    async (file) => {
      const texts = [];
      for await (const field of fieldsOf('multipart/form-data; boundary=B', file)) texts.push(field.read().toString());
      return texts;
    },
  );

it.each(['', '\r\n', '\n', ' \t', ' \r\nan epilogue'])('reads a form with padding that ends in %j', async (end) => {
  expect(await filesIn(`--B \t${part('a--B--')}--B ${part('b')}--B--${end}`)).toEqual(['a--B--', 'b']);
});

it.each(['--B--y', '--B-- y', '--B--', '--By', '--B-', `--By${part('b')}`])(
  'refuses a file with the line %j, and does not cut it short',
  async (line) => {
    await expect(filesIn(`--B${part(`a\r\n${line}\r\nb`)}--B--\r\n`)).rejects.toThrow('a file holds its boundary');
  },
);

it.each(['base64', 'Quoted-Printable'])('refuses the transfer encoding %s by name', async (name) => {
  await expect(filesIn(`--B${part('YQ==', `content-transfer-encoding: ${name}\r\n`)}--B--`)).rejects.toThrow(
    `Content-Transfer-Encoding "${name}" is not accepted`,
  );
});

it.each(['binary', '8BIT', '7bit'])('takes the transfer encoding %s, which changes nothing', async (name) => {
  expect(await filesIn(`--B${part('a', `Content-Transfer-Encoding: ${name}\r\n`)}--B--`)).toEqual(['a']);
});
