import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runProgram } from './server.js';

/** Makes NAME.crt and NAME.key in the folder, for 127.0.0.1. `elements` names them in a configuration. */
export async function certificateIn(folder, name = 'server') {
  const words = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -addext subjectAltName=IP:127.0.0.1 -keyout ${name}.key -out ${name}.crt`;
  await runProgram('openssl', words.split(' '), '', { cwd: folder });
  const path = join(folder, `${name}.crt`);
  return {
    path,
    cert: readFileSync(path),
    key: readFileSync(join(folder, `${name}.key`)),
    elements: `<certificateFile>${name}.crt</certificateFile><privateKeyFile>${name}.key</privateKeyFile>`,
  };
}
