import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

// A layer imports only from the layers before it.
const LAYERS = [
  "types",
  "protocol",
  "columns",
  "functions",
  "graph",
  "worker",
  "daemon",
  "modules",
  "closure",
  "archive",
  "driver",
  "files",
  "cli",
];

const importDirection = LAYERS.slice(0, -1).map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      {
        patterns: [
          {
            regex: `^(spark-node$|(\\.\\./)+(${LAYERS.slice(index + 1).join("|")})/)`,
            message: `Imports point from cli toward types: ${layer} cannot use a later layer.`,
          },
        ],
      },
    ],
  },
}));

export default defineConfig(
  globalIgnores(["dist", ".tap", ".cache"]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["src/**/*.ts", "scripts/**/*.ts", "bench/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    rules: {
      eqeqeq: ["error", "smart"],
      "@typescript-eslint/no-unused-vars": [
        "error",
        { argsIgnorePattern: "^_", varsIgnorePattern: "^_" },
      ],
    },
  },
  {
    // Stand-ins for CommonJS packages.
    files: ["test/fixtures/**/*.js"],
    languageOptions: {
      globals: { module: false, exports: false, require: false, __dirname: false },
    },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  importDirection,
);
