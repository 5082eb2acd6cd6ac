import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const banImports = (...group) => ({
  'no-restricted-imports': ['error', { patterns: [{ group, message: 'See the layers in docs/architecture.md.' }] }],
});

export default defineConfig(
  { ignores: ['dist', 'out'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['{lib,generators,cli}/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }] },
  },
  {
    files: ['lib/**'],
    rules: { ...banImports('**/generators/**', '**/cli/**', 'yeoman-*', 'inquirer'), 'no-console': 'error' },
  },
  { files: ['cli/**'], rules: banImports('**/generators/*/index.js', '**/yeoman.js', 'yeoman-*') },
);
