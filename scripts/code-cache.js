// Turns a bundled program into the files that launcher.cjs starts it from.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

/** The stamp's length is a multiple of 8, since V8 copies bytecode that is not aligned. */
const HASH_DIGITS = 60;

export function launchableFiles({ path, text }) {
  const stamp = `// ${createHash("sha256").update(text).digest("hex").slice(0, HASH_DIGITS)}\n`;
  const source = `${stamp}(function (module, require, __filename) {\n${inAscii(text)}})\n`;
  const bundlePath = join(dirname(path), "bundles", `${basename(path, ".cjs")}.js`);
  const cache = () => ({
    path: `${bundlePath}.cache`,
    contents: Buffer.concat([Buffer.from(stamp), bytecodeOf(source, bundlePath)]),
  });
  return [
    ...(basename(path) === "cli.cjs" ? [] : [cache()]),
    { path: bundlePath, contents: source },
    { path, contents: readFileSync(new URL("launcher.cjs", import.meta.url)) },
  ];
}

/** The bytecode of the command and of its nodes. If this fails, hpfc only starts more slowly. */
export function rehearse() {
  spawnSync(process.execPath, [fileURLToPath(new URL("rehearse.cjs", import.meta.url))], {
    stdio: "ignore",
    timeout: 60_000,
  });
}

/** V8 then keeps it in half the room. The bundler has escaped all but what stands in comments and regular expressions. */
function inAscii(text) {
  return text.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** Of every function, though V8 would rather wait for its first call. The flags must be put back: they are stored too. */
function bytecodeOf(source, filename) {
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename });
  setFlagsFromString("--lazy");
  return script.createCachedData();
}
