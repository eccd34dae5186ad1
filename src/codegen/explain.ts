/** A program as text or as a graph, for EXPLAIN PIPELINE. */
import type { PipelineInput, PipelineSpec, Program, Stream } from './program.ts';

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

export function explainProgram({ pipelines, result }: Program, remark = (_: PipelineSpec) => ''): string[] {
  const lines = pipelines.flatMap((spec) => [
    `Pipeline ${spec.index}${describeInput(spec.input)}${spec.local ? ", on the caller's thread" : spec.serial ? ', on one thread' : ''}${remark(spec)}`,
    ...spec.steps.map((step) => `  ${step}`),
  ]);
  return [...lines, `Result: ${describeStream(result)}`];
}

function pipelinesIn(stream: Stream): number[] {
  if (stream.kind === 'pipeline') return [stream.pipeline];
  return stream.kind === 'concatenation' ? stream.inputs.flatMap(pipelinesIn) : pipelinesIn(stream.input);
}

function feedersOf(input: PipelineInput): number[] {
  if (input.kind === 'scan') return [];
  if (input.kind === 'stream') return pipelinesIn(input.stream);
  if (input.kind === 'merge') return input.tables.map(({ pipeline }) => pipeline);
  return [input.table.runs.pipeline, ...(input.after === undefined ? [] : [input.after])];
}

/** In Graphviz's language. Each line of a label ends with `\l`, which sets it to the left. */
export function programGraph({ pipelines, result }: Program): string[] {
  const label = (lines: readonly string[]) =>
    lines.map((line) => `${line.replace(/["\\]/g, '\\$&').replace(/\p{Cc}/gu, ' ')}\\l`).join('');
  const edges = (from: readonly number[], to: string, style = '') =>
    [...new Set(from)].map((pipeline) => `  p${pipeline} -> ${to}${style};`);
  return [
    'digraph {',
    '  node [shape=box];',
    ...pipelines.map(({ index, steps }) => `  p${index} [label="${label([`Pipeline ${index}`, ...steps])}"];`),
    `  result [label="${label(['Result'])}"];`,
    ...pipelines.flatMap(({ index, input, links }) => [
      ...edges(feedersOf(input), `p${index}`),
      ...edges(
        links.flatMap((link) => (link.kind === 'join' ? [link.table.runs.pipeline] : [])),
        `p${index}`,
        ' [style=dashed]',
      ),
    ]),
    ...edges(pipelinesIn(result), 'result'),
    '}',
  ];
}
