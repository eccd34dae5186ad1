#!/usr/bin/env bash
# Installs the package in an empty folder and runs a compiled query in the pool. With --all, it also
# installs with scripts and from git, which takes minutes because each compiles re2.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

(cd "$root" && npm pack --silent --pack-destination "$work" >/dev/null)

check() {
  cd "$(mktemp -d "$work/user.XXXX")"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --silent "$@"
  cat >check.js <<'JS'
import assert from 'node:assert/strict';
import { open } from 'millrace';

const db = await open();
const sql = "SELECT countIf(match(toString(number), '(1|12)+3$')) AS n FROM numbers(300000)";
const result = await db.query(sql, { settings: { execution_mode: 'compiled' } });
assert.equal(result.stats.engine, 'compiled');
assert.deepEqual(result.rows(), [{ n: 3300n }]);
await db.close();
JS
  node check.js
  test "$(npx --no-install millrace -q "SELECT count() FROM file('node_modules/millrace/examples/trips.csv')")" = 2000
  npx --no-install millrace compile node_modules/millrace/examples/trips.sql --out out
  node -e "import('./out/trips.mjs').then((m) => m.busiestOrigins({ trips: [] }, { least: 1 })); import('millrace/esbuild')"
  echo "installs and runs: ${*//$work\//}"
}

check "$work"/millrace-*.tgz --ignore-scripts
if [[ ${1-} == --all ]]; then
  check "$work"/millrace-*.tgz
  check "git+file://$root"
fi
