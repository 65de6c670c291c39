// Generates the parser and bundles the package into dist/.
// With --quick, leaves out the type declarations and the playground, and keeps a parser that is newer than its grammar.
import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { babelTypesAsModule, dropUnusedImports, licencesOf, withoutChecks } from "./bundled-packages.js";
import { launchableFiles, rehearse } from "./code-cache.js";

const root = fileURLToPath(new URL("..", import.meta.url));

const isQuick = process.argv.includes("--quick");

const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

const EVERY_BUNDLE = {
  absWorkingDir: root,
  outdir: "dist",
  bundle: true,
  packages: "external",
  metafile: true,
  target: "node20",
  write: false,
  logLevel: "warning",
};

/** The command must find the thread that was started before its own bundle was loaded. */
const oneThreadPool = {
  name: "one-thread-pool",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/node-threads\.ts$/ }, () => ({ path: "./node-threads.cjs", external: true }));
  },
};

// CommonJS starts faster than a module does, and in it a dependency is loaded only by the code that needs it.
const PROGRAMS = {
  entryPoints: {
    "node-worker": "runtime/host/node-worker.ts",
    "rank-worker": "runtime/host/mpi/rank-worker.ts",
    "task-worker": "src/api/task-worker.ts",
    "node-threads": "src/api/node-threads.ts",
    cli: "src/cli/main.ts",
  },
  platform: "node",
  format: "cjs",
  // One file loads much faster than the hundreds in our dependencies.
  packages: "bundle",
  external: Object.keys(manifest.optionalDependencies),
  plugins: [oneThreadPool, dropUnusedImports, babelTypesAsModule, withoutChecks],
  // Reading the source takes its time too. The names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 120,
  mainFields: ["module", "main"],
  outExtension: { ".js": ".cjs" },
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "bundleUrl", "process.env.NODE_ENV": '"production"' },
  banner: { js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
};

// The two share one copy of the runtime.
const LIBRARY = {
  entryPoints: { runtime: "runtime/index.ts", spmd: "runtime/spmd.ts" },
  platform: "neutral",
  format: "esm",
  splitting: true,
  chunkNames: "shared-runtime",
};

const API = {
  entryPoints: { index: "src/api/index.ts", testing: "src/regression/index.ts" },
  platform: "node",
  format: "esm",
};

/** Somebody may be running the old file, or building it too. */
function writeAtomically(path, contents) {
  const draft = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(draft, contents);
  renameSync(draft, path);
}

function parserIsStale() {
  const modified = (...path) => statSync(join(root, ...path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const grammarTimes = readdirSync(join(root, "grammar")).map((name) => modified("grammar", name));
  const inputsModified = Math.max(...grammarTimes, modified("grammar"), modified("scripts/build-grammar.js"));
  return modified("src/syntax/generated/parser.js") <= inputsModified;
}

/** Returns the paths of the files that went in. */
async function bundle(options, filesOf = (output) => [output]) {
  const { outputFiles, metafile } = await build({ ...EVERY_BUNDLE, ...options });
  for (const { path, contents } of outputFiles.flatMap(filesOf)) writeAtomically(path, contents);
  return Object.keys(metafile.inputs).map((path) => join(root, path));
}

async function declareTypes() {
  const { default: ts } = await import("typescript");
  const { config } = ts.readConfigFile(join(root, "tsconfig.declarations.json"), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const program = ts.createProgram(fileNames, options);
  const { diagnostics } = program.emit(undefined, (path, text) => writeAtomically(path, text));
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
}

try {
  if (!isQuick || parserIsStale()) await (await import("./build-grammar.js")).buildGrammar();
  const [inputs] = await Promise.all([bundle(PROGRAMS, launchableFiles), bundle(LIBRARY), bundle(API)]);
  rehearse();
  writeAtomically(join(root, "dist/THIRD-PARTY-LICENCES.txt"), licencesOf(inputs));
  if (!isQuick) await Promise.all([(await import("./build-playground.js")).buildPlayground(), declareTypes()]);
} catch (error) {
  // esbuild has printed its own errors.
  if (!error.errors) console.error(error.message);
  process.exitCode = 1;
}
