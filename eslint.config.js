import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/.venv/", "build/", "dist/", "docs/"] },
  {
    files: ["mganalytic/teaching/explorer/**/*.js"],
    languageOptions: { ecmaVersion: 2022, globals: globals.browser },
    rules: {
      ...js.configs.recommended.rules,
      eqeqeq: "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        { property: "innerHTML", message: "Text is never markup: set textContent." },
        { property: "insertAdjacentHTML", message: "Text is never markup: set textContent." },
      ],
      "max-lines": ["error", 200],
      "no-restricted-syntax": [
        "error",
        {
          selector: "ImportDefaultSpecifier, ImportNamespaceSpecifier, ExportDefaultDeclaration",
          message: "The sources are joined into one scope: import and export by name.",
        },
      ],
    },
  },
  {
    files: ["mganalytic/teaching/explorer/model/*.js"],
    rules: {
      "no-restricted-globals": ["error", "document", "window"],
      "no-restricted-imports": ["error", { patterns: ["../*"] }],
    },
  },
  {
    files: ["mganalytic/teaching/explorer/views/*.js"],
    rules: { "no-restricted-imports": ["error", { patterns: ["../controls/*"] }] },
  },
];
