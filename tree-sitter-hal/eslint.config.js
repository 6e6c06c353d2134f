import { createRequire } from "node:module";

// ESLint is installed with the VS Code extension's tools.
const js = createRequire(new URL("../editors/vscode/", import.meta.url))("@eslint/js");

const DSL = "alias choice field grammar optional prec repeat repeat1 RustRegex seq token".split(" ");

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: Object.fromEntries(DSL.map((name) => [name, "readonly"])) },
    // A rule that mentions no other is written `(_) => ...`.
    rules: { "no-unused-vars": ["error", { argsIgnorePattern: "^_$" }] },
  },
];
