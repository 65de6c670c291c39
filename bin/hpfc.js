#!/usr/bin/env node
// CommonJS, by the package.json beside it: starting Node's module loader takes half as long as starting Node.
const { existsSync } = require("node:fs");

if (existsSync(`${__dirname}/../dist/cli.cjs`)) {
  require("../dist/node-threads.cjs").startThreadFor(process.argv.slice(2));
  require("../dist/cli.cjs").main(process.argv.slice(2));
} else {
  console.error("hpfc: error: hpfc has not been built; run `npm ci` in its folder");
  process.exitCode = 1;
}
