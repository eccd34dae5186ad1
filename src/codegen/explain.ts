/** A program as text, for EXPLAIN PIPELINE. */
import type { PipelineInput, Program, Stream } from './program.ts';

function describeStream(stream: Stream): string {
  if (stream.kind === 'pipeline') return `pipeline ${stream.pipeline}`;
  if (stream.kind === 'concatenation') return `(${stream.inputs.map(describeStream).join(', then ')})`;
  if (stream.kind === 'select') return describeStream(stream.input);
  const limit = stream.limit === Infinity ? '' : `, limit ${stream.limit}`;
  return `${describeStream(stream.input)}${limit}${stream.offset > 0 ? `, offset ${stream.offset}` : ''}`;
}

function describeInput(input: PipelineInput): string {
  if (input.kind === 'scan') return '';
  if (input.kind === 'stored') return `, reading what pipeline ${input.table.runs.pipeline} stored`;
  if (input.kind === 'stream') return `, reading ${describeStream(input.stream)}`;
  return `, after pipeline ${[...new Set(input.tables.map(({ pipeline }) => pipeline))].join(' and ')}`;
}

export function explainProgram({ pipelines, result }: Program): string[] {
  const lines = pipelines.flatMap(({ index, input, serial, steps }) => [
    `Pipeline ${index}${describeInput(input)}${serial ? ', on one thread' : ''}`,
    ...steps.map((step) => `  ${step}`),
  ]);
  return [...lines, `Result: ${describeStream(result)}`];
}
