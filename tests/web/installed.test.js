// The tarball, installed outside the checkout as a user would.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { after, test } from 'node:test';
import { build, createServer } from 'vite';
import { ARTIFACTS, HANG, IN_BROWSER, launchBrowser, ROOT, serve } from './support.js';

const version = readFileSync(path.join(ROOT, 'VERSION'), 'utf8').trim();
const project = realpathSync(mkdtempSync(path.join(tmpdir(), 'straight user ')));
after(() => rmSync(project, { recursive: true }));

function run(program, ...words) {
  return execFileSync(program, words, { cwd: project, encoding: 'utf8', timeout: HANG });
}

cpSync(path.join(ROOT, 'tests/web/consumer'), project, { recursive: true });
writeFileSync(path.join(project, 'package.json'), '{ "type": "module" }');
run('npm', 'install', '--offline', '--no-audit', path.join(ARTIFACTS, `packages/straight-${version}.tgz`));

async function assertCountsAt(url, context) {
  const browser = await launchBrowser();
  context.after(() => browser.close());
  const page = await browser.newPage();
  const failure = new Promise((_, reject) => page.on('pageerror', reject));
  await page.goto(url);
  await Promise.race([failure, page.waitForFunction(() => document.title.includes('worker'), null, { timeout: HANG })]);
  assert.equal(await page.title(), 'page 4, worker 4');
}

test('it runs in plain Node, prints nothing of its own, and lets the process end', () => {
  assert.equal(run('node', '-e', "import('./count.js').then((m) => m.countSides()).then(console.log)"), '4\n');
});

test('it runs in a worker thread', () => {
  writeFileSync(path.join(project, 'thread.js'), "console.log(await (await import('./count.js')).countSides())");
  assert.equal(run('node', '-e', "new (require('node:worker_threads').Worker)('./thread.js')"), '4\n');
});

test('it leaves the handling of errors to its host', () => {
  const script = `import('./count.js').then((m) => m.countSides()).then(() => {
    console.log(process.listenerCount('uncaughtException'), process.listenerCount('unhandledRejection'));
  })`;
  assert.equal(run('node', '-e', script), '0 0\n');
});

for (const name of ['dotnet.js', 'dotnet.runtime.js', 'dotnet.native.wasm', 'Straight.Core.wasm']) {
  test(`without ${name}, loading fails with an error, and can be tried again`, () => {
    const script = `import { renameSync } from 'node:fs';
      import { load } from 'straight';
      const file = 'node_modules/straight/runtime/${name}';
      renameSync(file, 'hidden');
      await load().catch((error) => console.log(error.code, error.message));
      renameSync('hidden', file);
      console.log((await load()).version);`;
    const [failure, loaded] = run('node', '--input-type=module', '-e', script).split('\n');
    assert.ok(failure.startsWith(`not-loaded cannot load ${name}`), failure);
    assert.equal(loaded, version);
  });
}

test('its types accept right calls, and refuse wrong ones', () => {
  const tsc = path.join(ROOT, 'node_modules/typescript/bin/tsc');
  assert.equal(run('node', tsc, '--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', 'typed.mts'), '');
});

for (const page of ['README.md', 'bindings/javascript/README.md', 'docs/javascript.md']) {
  test(`the calls in ${page} run`, () => {
    const snippets = readFileSync(path.join(ROOT, page), 'utf8').matchAll(/```js\n([^]*?)```/g);
    const image = 'const imageData = { data: new Uint8Array(6400).fill(200, 3200), width: 80, height: 80 };';
    writeFileSync(path.join(project, 'manual.js'), image + Array.from(snippets, (match) => match[1]).join(''));
    assert.match(run('node', 'manual.js'), /Float32Array\(4\)/);
  });
}

test('a Vite build with no configuration runs in a page and in a worker', IN_BROWSER, async (context) => {
  await build({ root: project, base: './', logLevel: 'error' });
  const server = await serve(path.join(project, 'dist'));
  context.after(server.close);
  await assertCountsAt(server.url, context);
});

test("it runs under Vite's development server", IN_BROWSER, async (context) => {
  const server = await createServer({ root: project, logLevel: 'error', server: { host: '127.0.0.1' } });
  context.after(() => server.close());
  await server.listen();
  await assertCountsAt(server.resolvedUrls.local[0], context);
});
