// Bundles the playground into dist/playground. Run by itself, it rebuilds only that.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { babelTypesAsModule, dropUnusedImports, licencesOf } from "./bundled-packages.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const source = join(root, "src/playground");

const GALLERY = [
  { group: "Small steps", folder: join(source, "gallery") },
  { group: "Whole programs", folder: join(root, "examples") },
];

export async function buildPlayground() {
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    entryPoints: {
      page: "src/playground/page/main.ts",
      style: "src/playground/page/style.css",
      "compiler-worker": "src/playground/workers/compiler-worker.ts",
      "node-worker": "src/playground/workers/node-worker.ts",
      "service-worker": "src/playground/workers/service-worker.ts",
    },
    outdir: "dist/playground",
    bundle: true,
    minify: true,
    platform: "browser",
    plugins: [dropUnusedImports, babelTypesAsModule],
    define: { "process.env": "{}" },
    metafile: true,
    write: false,
    logLevel: "warning",
  });
  const folder = join(root, "dist/playground");
  mkdirSync(folder, { recursive: true });
  for (const { path, contents } of outputFiles) writeFileSync(path, contents);
  for (const name of ["index.html", "icon.svg"])
    writeFileSync(join(folder, name), readFileSync(join(source, "page", name)));
  writeFileSync(join(folder, "gallery.json"), JSON.stringify(GALLERY.flatMap(examplesIn)));
  writeFileSync(join(folder, "licences.txt"), licencesOf(Object.keys(metafile.inputs).map((path) => join(root, path))));
}

/** A number before a name only gives the order. */
function examplesIn({ group, folder }) {
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".hpf")) : [];
  return names.sort().map((name) => {
    const input = join(folder, name.replace(/\.hpf$/, ".in"));
    return {
      group,
      title: name.replace(/^\d+-|\.hpf$/g, ""),
      source: readFileSync(join(folder, name), "utf8"),
      input: existsSync(input) ? readFileSync(input, "utf8") : "",
    };
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildPlayground();
