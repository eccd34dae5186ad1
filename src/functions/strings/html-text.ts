/** The text of an HTML page, by ClickHouse's rules. They are simpler than a browser's, and take any input. */
import { BETWEEN_SPACES } from './words.ts';

const CDATA = '<![CDATA[';
const COMMENT = '<!--';
const SPACE = /[ \t-\r]/;
const RAW_ELEMENT = /<(script|style)[ \t-\r>]/y;
const END_TAG = /<\/(script|style)[ \t-\r]*>/y;

function matchAt(pattern: RegExp, html: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(html);
}

class Page {
  private readonly html: string;
  private readonly pieces: string[] = [];
  /** Where each closing mark last occurs, so that a search that would fail costs nothing. */
  private readonly lastPlaces = new Map<string, number>();

  constructor(html: string) {
    this.html = html;
  }

  text(): string {
    const { html } = this;
    for (let at = 0; at < html.length; ) {
      const opening = html.indexOf('<', at);
      this.addWords(html.slice(at, opening < 0 ? html.length : opening));
      at = opening < 0 ? html.length : this.passMarkup(opening);
    }
    return this.pieces.join('');
  }

  private addWords(text: string): void {
    const words = text.match(BETWEEN_SPACES);
    if (!words) return;
    const before = this.pieces.at(-1)?.at(-1);
    if (before !== undefined && !SPACE.test(before)) this.pieces.push(' ');
    this.pieces.push(words.join(' '));
  }

  private lastPlace(mark: string): number {
    const place = this.lastPlaces.get(mark) ?? this.html.lastIndexOf(mark);
    this.lastPlaces.set(mark, place);
    return place;
  }

  private find(mark: string, from: number): number {
    return this.lastPlace(mark) < from ? -1 : this.html.indexOf(mark, from);
  }

  /** Gives the position after the markup that begins at `at`. */
  private passMarkup(at: number): number {
    const { html } = this;
    const opening = [CDATA, COMMENT].find((mark) => html.startsWith(mark, at));
    if (opening) {
      const start = at + opening.length;
      const closing = opening === CDATA ? ']]>' : '-->';
      const end = this.find(closing, start);
      // What is never closed is read as text: a comment from the last `>`, if there is one.
      if (end < 0) return opening === CDATA ? start : Math.max(start, this.lastPlace('>') + 1);
      if (opening === CDATA && end > start) this.pieces.push(html.slice(start, end));
      return end + closing.length;
    }
    const tagEnd = this.find('>', at);
    const name = matchAt(RAW_ELEMENT, html, at)?.[1];
    if (!name) return tagEnd < 0 ? html.length : tagEnd + 1;
    return tagEnd < 0 ? at + 1 + name.length : this.passContent(name, tagEnd + 1);
  }

  /** Gives the position after the end tag of a script or style. One within CDATA does not count. */
  private passContent(name: string, from: number): number {
    const { html } = this;
    for (let at = html.indexOf('<', from); at >= 0; at = html.indexOf('<', at + 1)) {
      if (html.startsWith(CDATA, at)) at = Math.max(at, this.find(']]>', at + CDATA.length));
      const tag = matchAt(END_TAG, html, at);
      if (tag?.[1] === name) return at + tag[0].length;
    }
    return html.length;
  }
}

export const textOfHtml = (html: string): string => new Page(html).text();
