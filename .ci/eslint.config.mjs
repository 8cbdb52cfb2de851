import { createRequire } from "node:module";

const tool = createRequire(new URL("tools/", import.meta.url));
const globals = tool("globals");

export default [
  tool("@eslint/js").configs.recommended,
  {
    rules: {
      eqeqeq: "error",
      "no-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      "max-lines": ["error", 500],
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Text from the air must stay text.",
        })),
      ],
    },
  },
  { files: ["bundles/services/web/src/main/**"], languageOptions: { globals: globals.browser } },
  // A browser test holds code for both sides.
  {
    ignores: ["bundles/services/web/src/main/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
  },
];
