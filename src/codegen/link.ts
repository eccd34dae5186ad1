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

/**
 * Without `ownKernels`, code that defines `kernels` anew, the script calls those that all queries share. It is then ready
 * at once, but their loops see many types and slow down.
 */
export function scriptOf({ kernels: used, body }: ModuleText, ownKernels = ''): Script {
  return `'use strict';\n${ownKernels}const { ${used.join(', ')} } = kernels;\n\n${body}\nreturn pipelines;`;
}

/** The script as V8 sees it, so that the lines in a profile or a stack are this text's. */
export const evaluatedText = (script: Script): string => `(function anonymous(kernels\n) {\n${script}\n})\n`;

/** `url` names the script to profilers and debuggers, and holds no white space. */
export function evaluateScript(script: Script, url: string): PipelineCode[] {
  if (!canGenerateCode())
    fail('CANNOT_COMPILE_CODE', "This host forbids code generation: use execution_mode = 'interpreted'");
  return new Function('kernels', `${script}\n//# sourceURL=${url}`)(kernels);
}

/** A function from what its `toString` gave, which for a method is not an expression. */
export function evaluateFunction(text: string): (...args: unknown[]) => unknown {
  const evaluate = (expression: string) => new Function(`'use strict'; return ${expression};`)();
  try {
    return evaluate(`(${text})`);
  } catch {
    return evaluate(`Object.values({ ${text} })[0]`);
  }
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
