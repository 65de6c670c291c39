// What the build does about the packages that it copies into dist/.
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join } from "node:path";

const require = createRequire(import.meta.url);

const BABEL_TYPES_FOLDER = dirname(require.resolve("@babel/types"));

/** Loading these takes time, and they serve only features that we never use: mapping a mapped source, and external subcommands. */
const UNUSED_IMPORTS = new Map([
  ["@jridgewell/trace-mapping", "@babel/generator"],
  ["node:child_process", "commander"],
]);

export const dropUnusedImports = {
  name: "drop-unused-imports",
  setup(build) {
    build.onResolve({ filter: new RegExp(`^(${[...UNUSED_IMPORTS.keys()].join("|")})$`) }, ({ path, importer }) =>
      packageOf(importer)?.name === UNUSED_IMPORTS.get(path) ? { path, namespace: "unused" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "module.exports = {};" }));
  },
};

/**
 * Each `import *` of a CommonJS package copies all its exports, and this one has 1,500. A module's are not copied, and
 * those that are not used are left out. A CommonJS importer gets those that it takes out.
 */
export const babelTypesAsModule = {
  name: "babel-types-as-module",
  setup(build) {
    build.onResolve({ filter: /^@babel\/types$/ }, ({ path, kind, importer }) => ({
      path,
      namespace: "module",
      suffix: kind === "require-call" ? `?${basename(importer)}` : "",
      pluginData: kind === "require-call" ? namesTakenBy(importer) : undefined,
    }));
    build.onLoad({ filter: /./, namespace: "module" }, ({ path, pluginData: names }) => ({
      resolveDir: build.initialOptions.absWorkingDir,
      contents: Object.entries(require(path))
        .filter(([name]) => names?.includes(name) ?? true)
        .map(([name, value]) => {
          const load = `/* @__PURE__ */ (() => ${loadingOfBabelExport(name, value)})()`;
          return `const _${name} = ${load}; export { _${name} as ${name} };`;
        })
        .join("\n"),
    }));
  },
};

/**
 * Two packages check how we call them, and setting that up takes longer than compiling a small program does. The tests
 * run the source, and so they keep the checks. The bundles get only Babel's tables, which are worked out here.
 */
export const withoutChecks = {
  name: "without-checks",
  setup(build) {
    build.onLoad({ filter: /sucrase.dist.esm.Options\.js$/ }, () => ({
      contents: "export function validateOptions() {}",
    }));
    build.onLoad({ filter: /@babel.types.lib.validators.validate\.js$/ }, () => ({
      contents: "exports.__esModule = true; exports.default = exports.validateInternal = () => {};",
    }));
    build.onLoad({ filter: /@babel.types.lib.definitions.(index|utils)\.js$/ }, ({ path }) => {
      if (path.endsWith("utils.js")) return { contents: 'module.exports = require("./index.js");' };
      const tables = Object.entries(require(path)).filter(([, table]) => typeof table === "object");
      const data = JSON.stringify(Object.fromEntries(tables), (key, value) => (key === "validate" ? undefined : value));
      return { contents: `module.exports = JSON.parse(${JSON.stringify(data)});` };
    });
  },
};

/** Babel's own packages are built to take them all at once. */
function namesTakenBy(importer) {
  return /const \{([^}]*)\} = _t;/.exec(readFileSync(importer, "utf8"))?.[1].match(/\w+/g);
}

/** From the file that defines it, where that is known: the package's index loads all the rest too. */
function loadingOfBabelExport(name, value) {
  const places = [
    ["builders/generated/lowercase.js", name],
    ["validators/generated/index.js", name],
    [`validators/${name}.js`, "default"],
    [`traverse/${name}.js`, "default"],
    [`clone/${name}.js`, "default"],
    ["definitions/index.js", name],
  ];
  const holdsIt = ([file, key]) => require.cache[join(BABEL_TYPES_FOLDER, file)]?.exports[key] === value;
  const [file, key] = places.find(holdsIt) ?? ["index.js", name];
  return `require("@babel/types/lib/${file}").${key}`;
}

/** `inputs` are the paths of the files that went into the bundles. */
export function licencesOf(inputs) {
  const packages = new Map(inputs.flatMap((path) => packageOf(path) ?? []).map(({ name, folder }) => [folder, name]));
  const notices = [...packages].map(
    ([folder, name]) => `${name}\n${"=".repeat(name.length)}\n\n${licenceIn(folder)}\n`,
  );
  return ["The bundles in this folder contain code from these packages.\n", ...notices.sort()].join("\n");
}

function licenceIn(folder) {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  if (file) return readFileSync(join(folder, file), "utf8").trim();
  return `Licence: ${require(join(folder, "package.json")).license}`;
}

function packageOf(path) {
  const match = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path.replaceAll("\\", "/"));
  return match ? { folder: match[0], name: match[1] } : undefined;
}
