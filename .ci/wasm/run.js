// Runs the cases of the module whose bindings are named on the command line.

const assert = require("node:assert");

const path = require.resolve(process.argv[2]);
const MOMENT = 20;

// Polls whenever the case is woken. Resolves to the message of its panic, if it has one.
function run(cases) {
  return new Promise((resolve) => {
    let panic;
    let isOver = false;
    const poll = () => {
      try {
        isOver ||= cases.poll();
      } catch (trap) {
        panic ??= String(trap);
        isOver = true;
      }
      if (isOver) resolve(panic);
    };
    globalThis.panicked = (message) => (panic = message);
    globalThis.woken = () => queueMicrotask(poll);
    poll();
  });
}

async function main() {
  let index = 0;
  for (; ; index++) {
    // A panic leaves the instance unusable.
    delete require.cache[path];
    const cases = require(path);
    const name = cases.start(index);
    if (name === undefined) break;
    const start = performance.now();
    const panic = await run(cases);
    const isTimed = name.startsWith("timed");
    if (isTimed && !cases.has_clock()) {
      assert.match(panic ?? "", /`js` feature/, name);
    } else {
      assert.equal(panic, undefined, `${name}: ${panic}`);
      assert(!isTimed || performance.now() - start >= MOMENT, `${name}: it ended early`);
    }
    console.log(`ok: ${name}${panic ? " (panics, naming the feature)" : ""}`);
  }
  console.log(`${index} passed, 0 failed`);
  process.exitCode = 0;
}

// Node also exits if a case is never woken.
process.exitCode = 1;
main();
