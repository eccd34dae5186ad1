// Joins src/play into one page, whose policy lets only its own script and style run.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const sourceOf = (name) => fileURLToPath(new URL(`../src/play/${name}`, import.meta.url));
const hashOf = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

async function bundled(name) {
  const { outputFiles } = await build({ entryPoints: [sourceOf(name)], bundle: true, minify: true, write: false });
  return outputFiles[0].text;
}

export async function buildPlay() {
  const [script, style] = await Promise.all([bundled('main.ts'), bundled('styles/page.css')]);
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)}`,
    `style-src ${hashOf(style)}`,
    "connect-src 'self'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "require-trusted-types-for 'script'",
  ];
  const parts = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy.join('; ')}">`,
    style: `<style>${style}</style>`,
    script: `<script>${script}</script>`,
  };
  return readFileSync(sourceOf('page.html'), 'utf8').replace(
    /<!-- (policy|style|script) -->/g,
    (_, name) => parts[name],
  );
}
