// Runs examples through the inspector's REPL mode, which has top-level `await` and lets a name be
// declared again. All is inside a block, so that the examples' globals stay their own.
{
  const { openSync, readFileSync, readSync } = require('fs');
  const { inspect, promisify, types } = require('util');
  const { Script } = require('vm');
  const { setImmediate: nextTurn } = require('timers/promises');
  const { Buffer, Promise, process } = globalThis;

  const [marker, commands, folder] = process.argv.splice(1);
  const requests = openSync(commands, 'r');
  const write = process.stdout.write.bind(process.stdout);
  const inspector = new (require('inspector').Session)();
  const post = promisify(inspector.post.bind(inspector));
  const hidden = (name, value) =>
    Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });

  const readLine = () => {
    const buffer = Buffer.alloc(8192);
    let length = 0;
    while (length === 0 || buffer[length - 1] !== 10) {
      const count = readSync(requests, buffer, length, buffer.length - length, null);
      if (count === 0) process.exit(0);
      length += count;
    }
    return buffer.toString('utf8', 0, length - 1);
  };

  const parses = (code) => {
    try {
      return Boolean(new Script(code));
    } catch {
      return false;
    }
  };

  // A script cannot hold `import` statements, and the inspector has no `import()`.
  const withImports = (code) =>
    code
      .replace(/\bawait\s+import\(/g, 'await __import(')
      .replace(/^import\(/gm, '__import(')
      .replace(/^import\s+(?:([\w$\s,*{}]+?)\s*from\s*)?(['"][^'"\n]+['"]);?/gm, (_, names = '', from) => {
        const module = `await __import(${from})`;
        const bindings = (names.match(/\{[^}]*\}|\*\s*as\s+[\w$]+|[\w$]+/g) ?? []).map((name) => {
          if (name[0] === '{') return name.replace(/\s+as\s+/g, ': ');
          return name[0] === '*' ? name.split(/\s/).pop() : `{ default: ${name} }`;
        });
        return bindings.map((binding) => `const ${binding} = ${module};`).join('') || `void ${module};`;
      });

  const prepared = (code) => {
    const object = `(${code.replace(/;\s*$/, '')}\n)`;
    return /^\s*\{/.test(code) && parses(object) ? object : withImports(code);
  };

  // The inspector hands out descriptions of values. This fetches the value itself, in an array so
  // that a promise is not awaited.
  const fetch = async ({ objectId, value, unserializableValue }) => {
    if (!objectId && !unserializableValue) return [value];
    const { result: home } = await post('Runtime.evaluate', { expression: 'this' });
    await post('Runtime.callFunctionOn', {
      objectId: home.objectId,
      functionDeclaration: 'function (value) { this.__value = value }',
      arguments: [{ objectId, unserializableValue }],
    });
    return [globalThis.__value];
  };

  let last;
  const run = async (request) => {
    const code = request.replace(/\n\/\/ in full\n$/, '');
    const options = code === request ? {} : { depth: null, maxArrayLength: null };
    const reply = await post('Runtime.evaluate', { expression: prepared(code), replMode: true });
    const [value] = await fetch(reply.exceptionDetails?.exception ?? reply.result);
    await nextTurn();
    if (reply.exceptionDetails) {
      return ['error', types.isNativeError(value) ? `${value}` : inspect(value)];
    }
    last = value;
    return ['ok', inspect(value, options)];
  };

  hidden('__value');
  hidden('__import', (name) => import(name));
  Object.defineProperty(globalThis, '_', {
    get: () => last,
    set: (value) => hidden('_', value),
    configurable: true,
  });
  process.on('uncaughtException', (error) => console.error('Uncaught', error));
  inspector.connect();

  (async () => {
    // The loader of modules takes the current folder as its base when it is first used.
    await import('node:fs');
    process.chdir(folder);
    for (;;) {
      const code = readFileSync(readLine(), 'utf8');
      const [status, text] = await run(code).catch((error) => ['error', `${error}`]);
      const line = text.replaceAll('\\', '\\\\').replaceAll('\n', '\\n');
      await new Promise((written) => write(`\x1e${marker} ${status} ${line}\n`, written));
    }
  })();
}
