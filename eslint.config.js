import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

// A folder imports only from the rows below its own.
const LAYERS = [
  ['cli'],
  ['server'],
  ['console'],
  ['http', 'sip'],
  ['fleet'],
  ['documents'],
  ['access'],
  ['store'],
  ['mc'],
  ['xcap'],
  ['xml'],
  ['runtime'],
];
const PROTOCOLS = ['http', 'sip'];
const PURE = ['mc', 'xcap', 'xml'];
const TRANSPORT_AND_SQL = ['fastify', 'pg', 'better-sqlite3', 'node:http', 'node:https', 'node:net', 'node:dgram'];

const layering = LAYERS.flatMap((row, depth) =>
  row.map((folder) => {
    const notBelow = LAYERS.slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder);
    const upward = {
      regex: `^(\\.\\./)+(${[...notBelow.map((other) => `${other}/`), 'index\\.js$'].join('|')})`,
      message: 'Imports point down the layers of docs/architecture.md.',
    };
    const pastDocuments = { regex: '^(\\.\\./)+store/', message: 'Reach the store through documents/ or fleet/.' };
    const patterns = PROTOCOLS.includes(folder) ? [upward, pastDocuments] : [upward];
    const paths = PURE.includes(folder) ? TRANSPORT_AND_SQL : [];
    return {
      files: [`src/${folder}/**`],
      rules: { 'no-restricted-imports': ['error', { patterns, paths }] },
    };
  }),
);

export default defineConfig(
  { ignores: ['dist', 'data'] },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  layering,
);
