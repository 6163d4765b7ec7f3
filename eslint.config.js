import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { importRule } from './scripts/import-rule.js';

const PHYSICS = ['antenna', 'solver', 'beams', 'boards', 'calibration'];
const HOME = ['antenna', 'beams', 'boards', 'calibration', 'tracking', 'sources'];
const MODEL = [...HOME, 'solver', 'home'];
const TASKS = [...MODEL, 'model', 'design', 'plots', 'simulation'];
const STATION = [...TASKS, 'tasks', 'firmware-bridge'];

/** The folders that each folder may import, besides itself and `common`. */
const MAY_IMPORT = {
  common: [],
  boards: [],
  'firmware-bridge': ['boards'],
  calibration: [],
  antenna: [],
  solver: ['antenna'],
  beams: ['antenna', 'boards', 'calibration'],
  design: PHYSICS,
  plots: ['antenna'],
  tracking: ['antenna', 'beams', 'calibration'],
  sources: ['tracking', 'calibration'],
  simulation: [...PHYSICS, 'tracking'],
  home: HOME,
  model: MODEL,
  tasks: TASKS,
  station: STATION,
  control: [...STATION, 'station'],
  server: [...STATION, 'station'],
  service: ['boards', 'sources', 'home'],
  web: ['server'],
  cli: [...STATION, 'station', 'control', 'server', 'service'],
};
const FOLDERS = Object.keys(MAY_IMPORT);

const importOrder = {
  files: ['{src,common,boards,firmware-bridge,calibration}/**/*.{ts,tsx}'],
  plugins: { espar: { rules: { imports: importRule } } },
  rules: { 'espar/imports': ['error', MAY_IMPORT] },
};

const restricted = (pattern) => ({
  '@typescript-eslint/no-restricted-imports': ['error', { patterns: [pattern] }],
});

const purity = {
  files: ['src/{antenna,solver,beams,design,plots,tracking}/**/*.ts'],
  rules: {
    ...restricted({ regex: '^node:|/common/(clock|files)', message: 'This folder is pure.' }),
    'no-restricted-globals': ['error', 'process', 'performance', 'setTimeout'],
    'no-restricted-properties': ['error', { object: 'Date', property: 'now' }],
    'no-restricted-syntax': [
      'error',
      {
        selector: 'NewExpression[callee.name="Date"][arguments.length=0]',
        message: 'This folder is pure.',
      },
    ],
  },
};

/** A command reaches the board through `control`, which alone asks whether a station is running. */
const commandRules = {
  files: ['src/cli/**/*.ts'],
  rules: restricted({
    regex:
      '/station/(?!requests\\.js)|/control/(client|direct|remote)\\.js|/station-address|open-board',
    message: 'Use Control.',
    allowTypeImports: true,
  }),
};

/** The page runs in a browser, and knows the station only by its public API. */
const pageRules = {
  files: ['src/web/**/*.{ts,tsx}'],
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(?!\\.|preact(/|$))|^(\\.\\./)+(src|test|${FOLDERS.join('|')})/(?!(api-types|angles|axis|duration|latest|numbers|typed/\\w+)\\.js$)`,
            message:
              'The page may import only Preact, server/api-types and pure helpers of common.',
          },
          {
            regex: '/server/api-types',
            message: 'The page takes only types from the server.',
            allowTypeImports: true,
          },
        ],
      },
    ],
    'no-restricted-globals': ['error', 'process', 'Buffer'],
    'no-restricted-syntax': [
      'error',
      {
        selector: ':matches(Identifier, JSXIdentifier)[name=/(inner|outer|adjacent)HTML/i]',
        message: "Users' text stays text.",
      },
    ],
  },
};

export default defineConfig(
  { ignores: ['dist', 'test/promises/releases'] },
  js.configs.recommended,
  { files: ['test/**/*.ts', '*.ts'], extends: [tseslint.configs.recommended] },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['test/**', '*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      'max-lines': ['error', 320],
    },
  },
  importOrder,
  purity,
  commandRules,
  pageRules,
);
