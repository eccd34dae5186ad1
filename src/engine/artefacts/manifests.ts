/** What the engine makes of an artefact's function. */

import { pathToFileURL } from 'node:url';
import { canGenerateCode, evaluateScript, scriptOf } from '../../codegen/link.ts';
import type { ModuleText } from '../../codegen/program.ts';
import type { KernelName } from '../../fragments/emitter.ts';
import { buildIndex } from '../../packaging/build-index.ts';
import type { PlannedProgram } from '../../packaging/queries-module.ts';
import { fail } from '../../runtime/errors.ts';
import { suggestion } from '../../runtime/suggest.ts';
import { ARTEFACT_FORMAT, MANIFEST, type Manifest, type Plan, type WrittenProgram } from '../../standalone/artefact.ts';
import { Planner } from './planner.ts';

export type RunnableProgram = PlannedProgram & Partial<Pick<WrittenProgram, 'code'>>;
export type Runnable = Manifest<Plan<RunnableProgram>>;

export function manifestOf(query: unknown): Manifest<Plan<WrittenProgram>> {
  const manifest = typeof query === 'function' ? Reflect.get(query, MANIFEST) : undefined;
  if (!manifest) return fail('BAD_ARGUMENTS', 'Expected a query that an artefact exports');
  if (manifest.format === ARTEFACT_FORMAT) return manifest;
  return fail(
    'UNKNOWN_FORMAT_VERSION',
    `The artefact has format ${manifest.format}, and this version of Millrace reads ${ARTEFACT_FORMAT}: upgrade it, or compile the artefact again`,
  );
}

/** A module is loaded once for each `version`. */
export async function exportedQuery(path: string, name: string | undefined, version = ''): Promise<unknown> {
  const exported = await import(`${pathToFileURL(path)}?${version}`).catch((error: Error) =>
    fail('CANNOT_OPEN_FILE', `Cannot load ${path}: ${error.message}`),
  );
  const queries = new Map(Object.entries(exported));
  const names = [...queries.keys()];
  if (name === undefined && names.length !== 1)
    fail('BAD_ARGUMENTS', `Name one of the queries of ${path}: ${names.join(', ')}`);
  return (
    queries.get(name ?? names[0]) ??
    fail('BAD_ARGUMENTS', `${path} has no query ${name}${suggestion(name ?? '', names)}`)
  );
}

function moduleOf({ code, kernels }: WrittenProgram): ModuleText {
  const names = Object.keys(kernels) as KernelName[];
  return { kernels: names, body: `const pipelines = (${code})({ ${names.join(', ')} });` };
}

/** A tool that has rewritten the artefact may have made its code depend on helpers, which the workers lack. */
function standsAlone({ module }: PlannedProgram): boolean {
  try {
    return !canGenerateCode() || evaluateScript(scriptOf(module), 'millrace-artefact.js').length > 0;
  } catch {
    return false;
  }
}

async function prepare(manifest: Manifest<Plan<WrittenProgram>>): Promise<Runnable> {
  const { name, source, int64, build, plan } = manifest;
  if (build === buildIndex().build) {
    const programs = plan.programs.map((program) => ({ ...program, module: moduleOf(program) }));
    if (programs.every(standsAlone)) return { ...manifest, plan: { ...plan, programs } };
  }
  return Planner.use(async (planner) => {
    for (const statement of source.statements.slice(0, source.before)) await planner.define(statement);
    return planner.plan(name, source, int64);
  });
}

const prepared = new WeakMap<object, Runnable>();

export async function runnableOf(query: unknown): Promise<Runnable> {
  const manifest = manifestOf(query);
  const runnable = prepared.get(manifest) ?? (await prepare(manifest));
  prepared.set(manifest, runnable);
  return runnable;
}
