import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default [
  { ignores: ["dist/", "target/"] },
  js.configs.recommended,
  ...typescript.configs.strict,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  // The tests hand some of their functions to the browser.
  { files: ["tests/browser/**"], languageOptions: { globals: globals.browser } },
];
