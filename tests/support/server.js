import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { vi } from 'vitest';

export const CLI = fileURLToPath(new URL('../../dist/bundle/cli.cjs', import.meta.url));

export const xml = (inner) => `<clickhouse>${inner}</clickhouse>`;

/** One request with exactly the headers given, which fetch does not allow. A body that breaks off rejects. */
export function send(url, { method = 'GET', headers, body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const sent = request(url, { method, headers, agent: false, ...options }, (response) => {
      const { statusCode: status, headers } = response;
      const code = Number(headers['x-clickhouse-exception-code'] ?? 0);
      buffer(response).then((bytes) => resolve({ status, code, headers, bytes, text: bytes.toString() }), reject);
    });
    sent.on('error', reject).end(body);
  });
}

/**
 * Runs `millrace server` on a free port of this machine, in a folder of its own that has the files. One of them that
 * is called `config.*` is the configuration. It rejects with the log if the server does not start.
 */
export async function startServer({ files = {}, args = [], env, folder: given } = {}) {
  const folder = given ?? mkdtempSync(join(tmpdir(), 'millrace-test-'));
  const write = (name, contents) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.new`, contents);
    renameSync(`${path}.new`, path);
  };
  for (const [name, contents] of Object.entries(files)) write(name, contents);
  const config = Object.keys(files).filter((name) => /^config\.(xml|yaml)$/.test(name));
  const child = spawn(
    process.execPath,
    [CLI, 'server', '--http_port=0', ...config.flatMap((name) => ['-C', name]), ...args],
    {
      cwd: folder,
      env: { ...process.env, ...env },
      stdio: ['ignore', 'ignore', 'pipe'],
    },
  );
  const exited = once(child, 'close').then(([code]) => {
    if (!given) rmSync(folder, { recursive: true, force: true });
    return code;
  });
  let log = '';
  const url = await new Promise((resolve, reject) => {
    child.stderr.on('data', (text) => {
      log += text;
      const listening = /Listening on (http:\S+)/.exec(log);
      if (listening) resolve(listening[1]);
    });
    exited.then(() => reject(new Error(log)));
  });
  const post = (sql, fields = {}, headers = {}) =>
    send(`${url}/?${new URLSearchParams(fields)}`, { method: 'POST', body: sql, headers });
  /** The text of the last statement's result. An error rejects. */
  const run = async (statements, fields) => {
    let answer;
    for (const sql of [statements].flat()) {
      answer = await post(sql, fields);
      if (answer.code !== 0) throw new Error(answer.text);
    }
    return answer.text.trimEnd();
  };
  const stop = () => {
    child.kill('SIGTERM');
    return exited;
  };
  /** That of a layer of `protocols`. */
  const portOf = (name) =>
    vi.waitFor(() => Number(new RegExp(`:(\\d+) for protocols\\.${name}$`, 'm').exec(log)[1]), 20_000);
  return { url, portOf, folder, child, write, post, run, stop, log: () => log };
}

/** Likewise, with the native protocol too. `client` runs `millrace client` on it, and gives what that prints. */
export async function startNativeServer({ args = [], ...options } = {}) {
  const server = await startServer({ ...options, args: ['--tcp_port=0', ...args] });
  const port = await vi.waitFor(() => Number(/Listening on tcp:\S+:(\d+)/.exec(server.log())[1]), 20_000);
  return { ...server, port, address: `127.0.0.1:${port}`, client: (words, input) => runClient(port, words, input) };
}

export function runClient(port, words, input) {
  return runProgram(process.execPath, [CLI, 'client', '--host=127.0.0.1', `--port=${port}`, ...words], input);
}

/** What it prints. A failure rejects with its errors. */
export async function runProgram(program, words, input, options) {
  const running = promisify(execFile)(program, words, { maxBuffer: 2 ** 28, timeout: 100_000, ...options });
  running.child.stdin.on('error', () => {}).end(input);
  return (await running).stdout.trimEnd();
}
