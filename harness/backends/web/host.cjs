// Runs what a web compiler has made, and reports in the frames that the VM's driver uses.
//
// Arguments: the compiler, its output, DDC's runtime, `afresh` or `once`, a secret, and then the numbers of the driver's
// programs to run. Without numbers the output is a program by itself, and with `load` it is only loaded. `afresh` resets
// all variables for each program. A program is over when the event loop is empty, or at its first uncaught exception.
'use strict';
const fs = require('fs');
const path = require('path');
const {pathToFileURL} = require('url');
const vm = require('vm');

const [compiler, output, runtime, start, secret, ...numbers] = process.argv.slice(2);
const afresh = start === 'afresh';
const write = line => process.stdout.write(`${line}\n`);
const evaluate = file => (0, eval)(fs.readFileSync(file, 'utf8'));

let ending = null;
const timers = new Set();

function end(how) {
  ending ??= how;
  timers.forEach(clearTimeout);
  timers.clear();
}

function endingFor(error) {
  if (error instanceof WebAssembly.RuntimeError) return ['crash', `WebAssembly trap: ${error.message}\n${error}`];
  if (error instanceof RangeError && /call stack/.test(error.message)) return ['uncaught', 'Stack Overflow'];
  return ['uncaught', String(error?.message ?? '').split('\n')[0]];
}

// Nothing of the program may run after this, and only a new process is sure of that.
function exitWith(how) {
  write(`${secret} ${JSON.stringify(ending ?? how)}`);
  process.exit(1);
}

for (const name of ['setTimeout', 'setInterval']) {
  const schedule = globalThis[name];
  globalThis[name] = (callback, milliseconds) => {
    const timer = ending ? 0 : Number(schedule(callback, milliseconds));
    timers.add(timer);
    return timer;
  };
}
globalThis.self = globalThis;
globalThis.scheduleImmediate = queueMicrotask;
globalThis.dartPrint = console.log = line => {
  if (line.startsWith(secret)) end(JSON.parse(line.slice(secret.length)));
  if (!ending) write(line);
};
globalThis.dartDeferredLibraryLoader = (uri, done) => {
  evaluate(path.join(path.dirname(output), path.basename(uri).split('?')[0]));
  done();
};

// Each gives a function that calls `main` with some arguments.
const loaders = {
  async wasm() {
    const glue = await import(pathToFileURL(output.replace(/wasm$/, 'mjs')));
    const app = await glue.compile(fs.readFileSync(output));
    // A trap or a stack overflow leaves an instance unusable.
    return async given => (await app.instantiate({})).invokeMain(...given);
  },
  js() {
    let main;
    globalThis.dartMainRunner = found => (main = found);
    // Deferred loading asks where the script came from.
    globalThis.document = {currentScript: {src: output, getAttribute() {}}};
    const script = new vm.Script(fs.readFileSync(output, 'utf8'));
    script.runInThisContext();
    return given => (afresh && script.runInThisContext(), main(given));
  },
  ddc() {
    const libraries = {};
    new Function('require', 'exports', fs.readFileSync(output, 'utf8'))(() => require(runtime), libraries);
    const {main} = Object.values(libraries).find(library => library.main);
    // Loading DDC's runtime again would take most of a second. This is how its own tools start a program anew.
    // The result is dropped: JavaScript would take a Dart future for a promise, and call its `then` with wrong arguments.
    return given => void (afresh && require(runtime).dart.hotRestart(), main(given));
  },
};

function idle() {
  return new Promise(resolve => {
    process.once('beforeExit', resolve);
    setImmediate(() => {});
  });
}

async function runAll() {
  let main;
  try {
    main = await loaders[compiler]();
  } catch (error) {
    return exitWith(['crash', `Node cannot load the output: ${error.name}\n${error.message}`]);
  }
  if (numbers[0] === 'load') return write(`${secret} ["normal", ""]`);
  if (numbers.length) write(`${secret} ready`);
  for (const given of numbers.length ? numbers.map(number => [secret, number]) : [[]]) {
    ending = null;
    await main(given);
    await idle();
    write(`${secret} ${JSON.stringify(ending ?? ['normal', ''])}`);
  }
}

const fail = error => exitWith(endingFor(error));
process.on('uncaughtException', fail);
runAll().catch(fail);
