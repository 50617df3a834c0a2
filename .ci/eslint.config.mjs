import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { files: ["bench/**", "src/test/js/**"], languageOptions: { globals: globals.node } },
  { files: ["src/main/resources/**", "bench/console.js"], languageOptions: { globals: globals.browser } },
];
