import js from "@eslint/js";
import tseslint from "typescript-eslint";

const TESTS = ["**/*.test.{ts,tsx}", "**/*.spec.ts", "**/test-support/**"];

export default tseslint.config(
  { ignores: ["lib/", "dist/", "**/build/", ".cache/", "test-results/", "**/fixtures/"] },
  js.configs.recommended,
  tseslint.configs.strict,
  { files: ["**/*.js"], languageOptions: { globals: { console: "readonly", process: "readonly" } } },
  {
    files: ["**/*.{ts,tsx}"],
    ignores: TESTS,
    rules: { "@typescript-eslint/explicit-module-boundary-types": "error" },
  },
  { files: TESTS, rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
);
