// Runs the command's bundle on a typical program, and stores the bytecode of the functions that this has used.
// Reading the bytecode of all the rest at every start would take longer than compiling some of it when it is wanted.
const { readFileSync, renameSync, writeFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const { join } = require("node:path");
const { Script } = require("node:vm");

const filename = join(__dirname, "../dist/bundles/cli.js");
const source = readFileSync(filename, "utf8");
const script = new Script(source, { filename });
const bundle = {};
const launcher = join(__dirname, "../dist/cli.cjs");
script.runInThisContext()(bundle, createRequire(launcher), launcher);

process.on("exit", () => {
  const stamp = Buffer.from(source.slice(0, source.indexOf("\n") + 1));
  const draft = `${filename}.${process.pid}.tmp`;
  writeFileSync(draft, Buffer.concat([stamp, script.createCachedData()]));
  renameSync(draft, `${filename}.cache`);
});
// V8's flags are stored with the bytecode, and must be those that Node starts with.
require("node:v8").setFlagsFromString = () => {};
bundle.exports.main(["run", "--nodes", "1", join(__dirname, "rehearsal.hpf")]);
