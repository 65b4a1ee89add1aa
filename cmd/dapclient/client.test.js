// Run by `make test-dap`, which builds bin/cobvm first.
const assert = require('node:assert');
const path = require('node:path');
const { test } = require('node:test');
const { DebugClient } = require('@vscode/debugadapter-testsupport');

const sample = (name) => path.join(__dirname, 'testdata', name);
const launching = (name, more) => ({ program: sample(name), flags: ['-I', sample('copy')], ...more });
const thread = { threadId: 1 };

function session(title, body) {
  test(title, async () => {
    const client = new DebugClient(path.join(__dirname, '..', '..', 'bin', 'cobvm'), 'debug', 'cobvm');
    client.defaultTimeout = 30000;
    await client.start();
    try {
      await body(client);
    } finally {
      await client.stop();
    }
  });
}

async function moves(client, request, reason, line) {
  const [stack] = await Promise.all([client.assertStoppedLocation(reason, { line }), client[request](thread)]);
  return stack.body.stackFrames;
}

async function variables(client, variablesReference) {
  const { body } = await client.variablesRequest({ variablesReference });
  return Object.fromEntries(body.variables.map((v) => [v.name, v]));
}

session('runs to the end', (client) => Promise.all([
  client.configurationSequence(),
  client.launch(launching('pay.cob')),
  client.assertOutput('stdout', 'start\nlarge\n+0018.00\n'),
  client.waitForEvent('terminated'),
]));

session('stops in a copybook, shows data and steps', async (client) => {
  await client.hitBreakpoint(launching('pay.cob'), { path: sample('copy/sum.cpy'), line: 2 });
  const { body: { scopes } } = await client.scopesRequest({ frameId: 1 });
  const records = await variables(client, scopes[0].variablesReference);
  const members = await variables(client, records.sheet.variablesReference);
  const rows = await variables(client, members['row-of'].variablesReference);
  assert.equal((await variables(client, rows['(1)'].variablesReference)).price.value, '01.50');

  await client.setBreakpointsRequest({ source: { path: sample('copy/sum.cpy') }, breakpoints: [] });
  await moves(client, 'stepOutRequest', 'step', 16);
  await moves(client, 'nextRequest', 'step', 17);
  const frames = await moves(client, 'stepInRequest', 'step', 30);
  assert.deepEqual(frames.map((f) => f.name), ['double', 'begin in pay']);
});

session('stops in a finalizer', async (client) => {
  await client.hitBreakpoint(launching('lease.cob'), { path: sample('lease.cob'), line: 29 });
  const { body } = await client.evaluateRequest({ expression: 'SELF', frameId: 1 });
  assert.equal(body.result, 'lease #1 (finalizable)');
});

session('stops on a fatal exception', (client) => Promise.all([
  client.configurationSequence(),
  client.launch(launching('wrong.cob', { stdin: sample('wrong.in') })),
  client.assertStoppedLocation('exception', { path: sample('wrong.cob'), line: 12 }),
]));

session('pauses', async (client) => {
  await client.hitBreakpoint(launching('spin.cob'), { path: sample('spin.cob'), line: 4 });
  await client.setBreakpointsRequest({ source: { path: sample('spin.cob') }, breakpoints: [] });
  await client.continueRequest(thread);
  await moves(client, 'pauseRequest', 'pause', 4);
});
