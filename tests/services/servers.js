/** Real servers on free ports of this machine, each in a folder of its own. They last for one file of tests. */

import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, vi } from 'vitest';
import { freePort } from '../support/proxy.js';
import { runProgram } from '../support/server.js';

export const PASSWORD = 'open-sesame';
const NOBODY = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
const PATH = `${process.env.PATH}:/usr/sbin`;

const [children, folders] = [[], []];
afterAll(async () => {
  for (const { child, exited } of children.reverse()) {
    // Each leads a group, which holds whatever it has started.
    if (child.exitCode === null && child.signalCode === null && child.pid) process.kill(-child.pid, 'SIGKILL');
    await exited;
  }
  for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});

const listens = (port) =>
  new Promise((resolve, reject) => {
    const socket = connect(port, '127.0.0.1', () => resolve(socket.destroy())).on('error', reject);
  });

/** A folder, and ways to run programs in it. */
function site(owner = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-test-'));
  folders.push(folder);
  if (owner.uid) chownSync(folder, owner.uid, owner.gid);
  const options = { cwd: folder, env: { ...process.env, PATH, HOME: folder }, ...owner };
  let log = '';
  return {
    folder,
    log: () => log,
    run: (program, args, input) => runProgram(program, args, input, options),
    async start(program, args) {
      const child = spawn(program, args, { ...options, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
      const exited = once(child, 'exit').catch(() => {});
      children.push({ child, exited });
      for (const stream of [child.stdout, child.stderr])
        stream.on('data', (text) => {
          log = (log + text).slice(-5000);
        });
      await once(child, 'spawn');
      return { stop: () => child.kill('SIGKILL') && exited };
    },
    ready: (probe) =>
      vi
        .waitFor(probe, { timeout: 120_000, interval: 200 })
        .catch((cause) => Promise.reject(new Error(`The server did not start:\n${log}`, { cause }))),
  };
}

const certify = ({ run }) =>
  run('openssl', 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem'.split(' '));

export async function startRedis() {
  const [{ start, run, ready }, port] = [site(), await freePort()];
  await start('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', '', '--requirepass', PASSWORD]);
  await ready(() => listens(port));
  return { port, cli: (...args) => run('redis-cli', ['-p', port, '-a', PASSWORD, '--no-auth-warning', ...args]) };
}

/** The user `tester` has the database `shop`. */
export async function startMariaDb() {
  const [own, port] = [site(NOBODY), await freePort()];
  const common = ['--no-defaults', `--datadir=${own.folder}/data`, '--innodb-log-file-size=8M'];
  const socket = `--socket=${own.folder}/socket`;
  await own.run('mariadb-install-db', [...common, '--auth-root-authentication-method=normal', '--skip-test-db']);
  await certify(own);
  await own.start('mariadbd', [
    ...common,
    socket,
    '--bind-address=127.0.0.1',
    `--port=${port}`,
    `--ssl-cert=${own.folder}/cert.pem`,
    `--ssl-key=${own.folder}/key.pem`,
  ]);
  const sql = (text, ...args) =>
    own.run('mariadb', ['--no-defaults', socket, '-uroot', '-NB', '--default-character-set=utf8mb4', ...args], text);
  await own.ready(() => sql('SELECT 1'));
  await sql(
    `CREATE DATABASE shop CHARACTER SET utf8mb4; CREATE USER tester IDENTIFIED BY '${PASSWORD}'; GRANT ALL ON shop.* TO tester`,
  );
  return { port, sql: (text) => sql(text, 'shop') };
}

/** Likewise. */
export async function startPostgres() {
  const [own, port] = [site(NOBODY), await freePort()];
  const bin = join('/usr/lib/postgresql', readdirSync('/usr/lib/postgresql').sort().at(-1), 'bin');
  await own.run(`${bin}/initdb`, [
    '-D',
    'data',
    '-U',
    'tester',
    '-E',
    'UTF8',
    '--no-locale',
    '--no-sync',
    '--auth-local=trust',
    '--auth-host=scram-sha-256',
  ]);
  await certify(own);
  const settings = [
    'fsync=off',
    'ssl=on',
    `ssl_cert_file=${own.folder}/cert.pem`,
    `ssl_key_file=${own.folder}/key.pem`,
    'shared_memory_type=mmap',
    'dynamic_shared_memory_type=mmap',
  ];
  await own.start(`${bin}/postgres`, [
    '-D',
    'data',
    '-h',
    '127.0.0.1',
    '-p',
    port,
    '-k',
    own.folder,
    ...settings.flatMap((setting) => ['-c', setting]),
  ]);
  const sql = (text, database = 'shop') =>
    own.run(
      `${bin}/psql`,
      ['-h', own.folder, '-p', port, '-U', 'tester', '-XAtq', '-F', '\t', '-v', 'ON_ERROR_STOP=1', database],
      text,
    );
  await own.ready(() => sql('SELECT 1', 'postgres'));
  await sql(`CREATE DATABASE shop; ALTER USER tester PASSWORD '${PASSWORD}'`, 'postgres');
  return { port, sql };
}

/** librdkafka's mock cluster, which lives as long as a consumer of kcat does. */
export async function startKafka() {
  const { start, run, ready, log } = site();
  await start('kcat', ['-b', '127.0.0.1:1', '-X', 'test.mock.num.brokers=1', '-C', '-t', 'keepalive']);
  const address = await ready(() => /replaced with (127\.0\.0\.1:\d+)/.exec(log())[1]);
  return {
    address,
    port: Number(address.split(':')[1]),
    produce: (topic, lines, ...args) =>
      run('kcat', ['-b', address, '-P', '-t', topic, '-p', '0', ...args], `${lines.join('\n')}\n`),
    consume: (topic, ...args) => run('kcat', ['-b', address, '-C', '-e', '-q', '-t', topic, ...args]),
  };
}

export async function startZooKeeper() {
  const [{ start, ready, folder }, port] = [site(), await freePort()];
  const settings = {
    dataDir: folder,
    clientPort: port,
    clientPortAddress: '127.0.0.1',
    'admin.enableServer': false,
    maxClientCnxns: 0,
  };
  writeFileSync(
    join(folder, 'zoo.cfg'),
    Object.entries(settings)
      .map((pair) => pair.join('='))
      .join('\n'),
  );
  const launch = async () => {
    const running = await start('java', [
      '-cp',
      '/usr/share/java/zookeeper.jar',
      'org.apache.zookeeper.server.ZooKeeperServerMain',
      'zoo.cfg',
    ]);
    await ready(() => listens(port));
    return running;
  };
  let running = await launch();
  return {
    port,
    stop: () => running.stop(),
    async restart() {
      running = await launch();
    },
  };
}

/** Ceph's gateway, over one monitor and one store in memory. The access key is `tester`. */
export async function startS3() {
  const [{ start, run, ready, folder }, port, monitorPort, fsid] = [
    site(),
    await freePort(),
    await freePort(),
    randomUUID(),
  ];
  const monitor = `v2:127.0.0.1:${monitorPort}`;
  const each = (names, value) => names.map((name) => [name, value]);
  const settings = [
    ...Object.entries({
      fsid,
      mon_host: monitor,
      ms_bind_msgr1: false,
      ms_mon_client_mode: 'crc',
      paxos_propose_interval: 0.05,
    }),
    ...each(['public_addr', 'cluster_addr'], '127.0.0.1'),
    ...each(['auth_client_required', 'auth_cluster_required', 'auth_service_required'], 'none'),
    ...each(['run_dir', 'crash_dir'], folder),
    ...each(['log_file', 'mon_cluster_log_file'], '/dev/null'),
    ...['mon', 'osd', 'rgw'].map((daemon) => [`${daemon}_data`, join(folder, daemon)]),
    ...each(['osd_class_load_list', 'osd_class_default_list'], '*'),
    ...each(
      ['osd_pool_default_size', 'osd_pool_default_pg_num', 'osd_pool_default_pgp_num', 'mon_allow_pool_size_one'],
      1,
    ),
    ...Object.entries({ osd_objectstore: 'memstore', memstore_device_bytes: 2 ** 32, osd_crush_chooseleaf_type: 0 }),
    ...Object.entries({ rgw_frontends: `beast endpoint=127.0.0.1:${port}`, rgw_thread_pool_size: 16 }),
  ];
  writeFileSync(join(folder, 'ceph.conf'), `[global]\n${settings.map((pair) => `${pair.join(' = ')}\n`).join('')}`);
  for (const daemon of ['osd', 'rgw']) mkdirSync(join(folder, daemon));
  const configured = (line) => ['-c', join(folder, 'ceph.conf'), ...line.split(' ')];
  await run('monmaptool', ['--create', '--fsid', fsid, '--addv', 'one', `[${monitor}]`, 'map']);
  await run('ceph-mon', configured('--id one --mkfs --monmap map'));
  await start('ceph-mon', configured('--id one --foreground'));
  await run('ceph', configured('osd create'));
  await run('ceph-osd', configured('--id 0 --mkfs'));
  await start('ceph-osd', configured('--id 0 --foreground'));
  await run(
    'radosgw-admin',
    configured(`user create --uid tester --display-name tester --access-key tester --secret ${PASSWORD}`),
  );
  await start('radosgw', configured('--foreground'));
  await ready(() => listens(port));
  return { port };
}

/** Debian's ClickHouse 18.16, in another time zone than the tests. The user is `tester`. */
export async function startClickHouse() {
  const [{ start, run, ready, folder }, port] = [site(), await freePort()];
  const user = `<tester><password>${PASSWORD}</password><networks><ip>127.0.0.1</ip></networks><profile>default</profile><quota>default</quota></tester>`;
  writeFileSync(
    join(folder, 'config.xml'),
    `<yandex><listen_host>127.0.0.1</listen_host><tcp_port>${port}</tcp_port><path>${folder}/</path><timezone>Asia/Tokyo</timezone>
      <mark_cache_size>1000000</mark_cache_size><logger><console>1</console><level>warning</level></logger>
      <profiles><default/></profiles><quotas><default/></quotas><users>${user}</users></yandex>`,
  );
  await start('clickhouse-server', [`--config-file=${folder}/config.xml`]);
  const sql = (text) =>
    run('clickhouse-client', [
      '-h',
      '127.0.0.1',
      '--port',
      port,
      '-u',
      'tester',
      '--password',
      PASSWORD,
      '-n',
      '-q',
      text,
    ]);
  await ready(() => sql('SELECT 1'));
  return { port, address: `127.0.0.1:${port}`, sql };
}

/** A KDC for two realms, of which HOME trusts AWAY. Each client has logged in, and the services share a keytab. */
export async function startKerberos(clients, services) {
  const [{ folder, start, run, ready }, port] = [site(), await freePort()];
  const realms = ['HOME.TEST', 'AWAY.TEST'];
  const address = `127.0.0.1:${port}`;
  const realmText = (realm) =>
    `${realm} = {\nkdc = ${address}\ndatabase_name = ${folder}/${realm}\nkey_stash_file = ${folder}/${realm}.stash\n}`;
  const configuration = join(folder, 'krb5.conf');
  writeFileSync(
    configuration,
    `[libdefaults]\ndefault_realm = HOME.TEST\ndns_lookup_kdc = false\ndns_lookup_realm = false\nrdns = false
dns_canonicalize_hostname = false\nudp_preference_limit = 1
[kdcdefaults]\nkdc_listen = ${address}\nkdc_tcp_listen = ${address}
[domain_realm]\nlocalhost = HOME.TEST\n[realms]\n${realms.map(realmText).join('\n')}\n`,
  );
  const env = { KRB5_CONFIG: configuration, KRB5_KDC_PROFILE: configuration, KRB5RCACHEDIR: folder };
  const inRealm = Object.entries(env).map((pair) => pair.join('='));
  const keytab = join(folder, 'services.keytab');
  for (const realm of realms) {
    await run('env', [...inRealm, 'kdb5_util', '-r', realm, '-P', PASSWORD, 'create', '-s']);
    const own = (names) => names.filter((name) => name.endsWith(realm));
    const commands = [
      ...['krbtgt/HOME.TEST@AWAY.TEST', ...own(clients)].map((name) => `addprinc -pw ${PASSWORD} ${name}`),
      ...own(services).flatMap((name) => [`addprinc -randkey ${name}`, `ktadd -k ${keytab} ${name}`]),
    ];
    await run('env', [...inRealm, 'kadmin.local', '-r', realm], commands.join('\n'));
  }
  await start('env', [...inRealm, 'krb5kdc', '-n', ...realms.flatMap((realm) => ['-r', realm])]);
  await ready(() => listens(port));
  const cacheOf = (client) => `KRB5CCNAME=${folder}/cache-${clients.indexOf(client)}`;
  for (const client of clients) await run('env', [...inRealm, cacheOf(client), 'kinit', client], PASSWORD);
  return { env, keytab, as: (client, words) => run('env', [...inRealm, cacheOf(client), ...words]) };
}

/** `config` is its configuration, as an object. `ask` gives the data of a call of its API. */
export async function startPrometheus(config) {
  const [{ folder, start, ready }, port] = [site(), await freePort()];
  writeFileSync(join(folder, 'config.yml'), JSON.stringify(config));
  const { stop } = await start('prometheus', [
    '--config.file=config.yml',
    '--storage.tsdb.path=data',
    `--web.listen-address=127.0.0.1:${port}`,
  ]);
  const ask = async (call, fields) => {
    const answer = await (await fetch(`http://127.0.0.1:${port}/api/v1/${call}?${new URLSearchParams(fields)}`)).json();
    if (answer.status !== 'success' || answer.warnings) throw new Error(JSON.stringify(answer));
    return answer.data;
  };
  await ready(() => ask('status/runtimeinfo'));
  return { ask, stop };
}
