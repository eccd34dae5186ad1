/** The character references of XML and HTML. */
import { encodeCodePoint, MAX_CODE_POINT } from './code-points.ts';
import { HTML_ENTITIES } from './html-entities.ts';
import { textOfHtml } from './html-text.ts';
import { byRewriting, unary } from './unary.ts';

const XML_ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
const XML_ESCAPES = new Map([...XML_ENTITIES].map(([name, character]) => [character, `&${name};`]));

let htmlEntities: Map<string, string> | undefined;

function readHtmlEntities(): Map<string, string> {
  const entities = new Map<string, string>();
  for (const entry of HTML_ENTITIES.trim().split(/\s/)) {
    const [points, names] = entry.split(':');
    const characters = points.split('+').map((point) => encodeCodePoint(Number.parseInt(point, 16)));
    for (const name of names.split(',')) entities.set(name, characters.join(''));
  }
  return entities;
}

/** What is not a known reference stays as it is. */
function decodeReferences(text: string, entities: ReadonlyMap<string, string>): string {
  return text.replace(/&(?:#(\d{1,7}|x[\da-f]{1,6})|([a-z\d]+));/gi, (whole, number?: string, name = '') => {
    if (number === undefined) return entities.get(name) ?? whole;
    const point = Number(`0${number}`);
    return point <= MAX_CODE_POINT ? encodeCodePoint(point) : whole;
  });
}

export const MARKUP_FUNCTIONS = [
  unary(
    {
      name: 'encodeXMLComponent',
      description: 'A string with the five characters that XML reserves written as entities.',
      example: ["SELECT encodeXMLComponent('a < b & c')", 'a &lt; b &amp; c'],
    },
    byRewriting((text) => text.replace(/[<>&"']/g, (character) => XML_ESCAPES.get(character) as string)),
  ),
  unary(
    {
      name: 'decodeXMLComponent',
      description: "A string with XML's five entities and its numeric references replaced by their characters.",
      example: ["SELECT decodeXMLComponent('a &lt; &#98;')", 'a < b'],
    },
    byRewriting((text) => decodeReferences(text, XML_ENTITIES)),
  ),
  unary(
    {
      name: 'decodeHTMLComponent',
      description: "Like `decodeXMLComponent`, with all of HTML's named references.",
      example: ["SELECT decodeHTMLComponent('caf&eacute; &frac12;')", 'café ½'],
    },
    byRewriting((text) => {
      htmlEntities ??= readHtmlEntities();
      return decodeReferences(text, htmlEntities);
    }),
  ),
  unary(
    {
      name: 'extractTextFromHTML',
      description: 'The text of HTML, without tags, comments, scripts and styles. References are not decoded.',
      differs: 'A comment that is empty, or whose last character is `>`, ends at its `-->`. ClickHouse skips further.',
      example: ["SELECT extractTextFromHTML('<p>The <b>old</b>  mill</p><style>p {}</style>')", 'The old mill'],
    },
    byRewriting(textOfHtml),
  ),
];
