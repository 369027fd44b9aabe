import js from "@eslint/js";
import typescript from "typescript-eslint";

export default typescript.config(
  { ignores: ["dist", "target", "test-results"] },
  js.configs.recommended,
  typescript.configs.strict,
  // The type checker knows the workers' globals.
  { files: ["static/*.js"], rules: { "no-undef": "off" } },
);
