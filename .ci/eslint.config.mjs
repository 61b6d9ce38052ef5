import js from "@eslint/js";
import globals from "globals";

// Every script is linted but for these, which are older than this check.
const UNCHECKED = [
  "address", "explorer", "graph", "scenario", "search", "sharing", "stops", "tables",
  "upload-editor", "upload-storage", "upload", "wire",
];

export default [
  { ignores: UNCHECKED.map((name) => `assets/scripts/${name}.js`) },
  js.configs.recommended,
  { files: ["assets/**/*.js"], languageOptions: { sourceType: "script", globals: globals.browser } },
];
