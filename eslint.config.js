import js from '@eslint/js';
import stylistic from '@stylistic/eslint-plugin';
import globals from 'globals';

export default [
  { ignores: ['artifacts', 'bindings/python'] },
  js.configs.recommended,
  stylistic.configs.customize({ semi: true, braceStyle: '1tbs', arrowParens: true }),
  {
    rules: {
      'curly': 'error',
      'eqeqeq': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      '@stylistic/max-len': ['error', { code: 120 }],
      '@stylistic/quotes': ['error', 'single', { avoidEscape: true }],
    },
  },
  { files: ['bindings/javascript/**'], languageOptions: { globals: globals['shared-node-browser'] } },
  { files: ['playground/**', 'tests/web/**'], languageOptions: { globals: globals.browser } },
  { files: ['bindings/node/**', 'bench/**', 'tests/web/**'], languageOptions: { globals: globals.node } },
];
