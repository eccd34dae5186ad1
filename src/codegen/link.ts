/** Turning a module's text into functions. This is the only place where code is evaluated. */
import { fail } from '../runtime/errors.ts';
import * as kernels from '../runtime/kernels/index.ts';
import type { PipelineCode } from '../runtime/pipeline.ts';
import type { ModuleText } from './program.ts';

/** The body of a function that takes the kernels and returns the pipelines. */
export type Script = string;

/** The module as an ES module that imports its kernels. */
export function moduleSource({ kernels: used, body }: ModuleText, kernelsPath: string): string {
  const imports = used.length > 0 ? `import { ${used.join(', ')} } from ${JSON.stringify(kernelsPath)};\n\n` : '';
  return `${imports}${body}\n\nexport { pipelines };\n`;
}

/** A script that calls the kernels that all queries share. It is ready at once, but their loops see many types and slow down. */
export function plainScript({ kernels: used, body }: ModuleText): Script {
  return `'use strict';\nconst { ${used.join(', ')} } = kernels;\n${body}\nreturn pipelines;`;
}

export function evaluateScript(script: Script, name: number): PipelineCode[] {
  if (!canGenerateCode())
    fail('CANNOT_COMPILE_CODE', "This host forbids code generation: use execution_mode = 'interpreted'");
  return new Function('kernels', `${script}\n//# sourceURL=millrace-query-${name}.js`)(kernels);
}

let allowed: boolean | undefined;

export function canGenerateCode(): boolean {
  try {
    allowed ??= new Function('return true')();
  } catch {
    allowed = false;
  }
  return allowed === true;
}
