import { type Child, html } from './elements.ts';
import { type Language, tokensOf } from './tokens.ts';

/** More would make typing slow. */
const MAX_COLOURED = 60_000;

export function highlighted(source: string, language: Language): HTMLElement {
  const children = tokensOf(source.slice(0, MAX_COLOURED), language).map(
    ({ kind, text }): Child => (kind === 'plain' ? text : html('span', { class: kind }, [text])),
  );
  const code = html('code', {}, [...children, source.slice(MAX_COLOURED)]);
  code.normalize();
  return code;
}
