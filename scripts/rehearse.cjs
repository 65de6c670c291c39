// Runs the command on a typical program, and stores the bytecode of the functions that it and its nodes have used.
// Reading the bytecode of all the rest at every start would take longer than compiling some of it when it is wanted.
const { readFileSync, renameSync, writeFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const { join } = require("node:path");
const { Script } = require("node:vm");
const threads = require("node:worker_threads");

/** Runs a bundle as its launcher would. */
function load(name) {
  const filename = join(__dirname, `../dist/bundles/${name}.js`);
  const launcher = join(__dirname, `../dist/${name}.cjs`);
  const source = readFileSync(filename, "utf8");
  const script = new Script(source, { filename });
  const bundle = {};
  script.runInThisContext()(bundle, createRequire(launcher), launcher);
  const store = () => {
    const stamp = Buffer.from(source.slice(0, source.indexOf("\n") + 1));
    const draft = `${filename}.${process.pid}.tmp`;
    writeFileSync(draft, Buffer.concat([stamp, script.createCachedData()]));
    renameSync(draft, `${filename}.cache`);
  };
  return { exports: bundle.exports, store };
}

function rehearseCommand() {
  threads.Worker = class extends threads.Worker {
    constructor(_entry, options) {
      super(__filename, options);
    }
  };
  // V8's flags are stored with the bytecode, and must be those that Node starts with.
  require("node:v8").setFlagsFromString = () => {};
  const { exports, store } = load("cli");
  process.on("exit", store);
  exports.main(["run", "--nodes", "2", join(__dirname, "rehearsal.hpf")]);
}

/** Node 0 does the most. It stores before its last report, after which the command ends it. */
function rehearseNode({ parentPort }) {
  let rank;
  parentPort.on("message", (job) => {
    rank = job.rank;
  });
  const { store } = load("node-worker");
  const post = parentPort.postMessage.bind(parentPort);
  parentPort.postMessage = (report) => {
    if (report.kind === "ended" && rank === 0) store();
    post(report);
  };
}

if (threads.isMainThread) rehearseCommand();
else rehearseNode(threads);
