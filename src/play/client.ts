/** Statements sent to the server that served the page. */
import { byId } from './elements.ts';
import { addCounts, addLine, emptyResult, type Result } from './result.ts';

const FORMAT = 'JSONCompactStringsEachRowWithProgress';
/** Browsers limit an element's height, which the table needs for each row. */
const MAX_ROWS = 500_000;
const MAX_CHARACTERS = 64_000_000;
const MAX_TEXT = 1_000_000;

const READONLY = '164';
const SETTINGS = { cancel_http_readonly_queries_on_client_close: '1', http_write_exception_in_output_format: '1' };

function post(sql: string, fields: Record<string, string>, signal?: AbortSignal): Promise<Response> {
  const [user, password] = ['user', 'password'].map((id) => byId<HTMLInputElement>(id).value);
  const bytes = new TextEncoder().encode(`${user || 'default'}:${password}`);
  const headers = new Headers(
    user || password ? { Authorization: `Basic ${btoa(String.fromCharCode(...bytes))}` } : {},
  );
  // Without the browser's own credentials, a refusal does not open its dialog for a password.
  return fetch(`/?${new URLSearchParams(fields)}`, { method: 'POST', body: sql, headers, signal, credentials: 'omit' });
}

/** The error that a refusal's body holds, in JSON or as plain text. */
async function refusalOf(response: Response): Promise<Error> {
  const text = (await response.text()).trim();
  const quoted = /"exception": ?("(?:[^"\\]|\\.)*")/.exec(text)?.[1];
  const isJson = quoted && text.startsWith('{');
  return new Error(isJson ? JSON.parse(quoted) : text || `The server answered with status ${response.status}`);
}

export class Query {
  readonly result = emptyResult();
  readonly #id = `play-${crypto.getRandomValues(new BigUint64Array(1))[0].toString(16)}`;
  readonly #abort = new AbortController();
  #hasEnded = false;

  get isCancelled(): boolean {
    return this.#abort.signal.aborted;
  }

  /** After an error or a cancellation, `result` keeps what had arrived. */
  async run(sql: string): Promise<Result> {
    try {
      await this.#read(await this.#send(sql));
    } catch (error) {
      // A failure of the network is a TypeError, whose words differ between browsers.
      if (error instanceof TypeError) throw new Error('The server cannot be reached, or broke off its answer.');
      throw error;
    } finally {
      this.#hasEnded = true;
    }
    return this.result;
  }

  async cancel(): Promise<void> {
    if (this.#hasEnded || this.isCancelled) return;
    this.#abort.abort();
    await this.#kill();
  }

  /** Closing the connection does not stop every statement. */
  async #kill(): Promise<void> {
    const response = await post('KILL QUERY WHERE query_id = {id:String}', { param_id: this.#id });
    if (!response.ok) throw await refusalOf(response);
  }

  /** A user with readonly = 1 may change no setting. That refusal comes before the statement starts, so it is sent again. */
  async #send(sql: string, settings: Record<string, string> = SETTINGS): Promise<Response> {
    const response = await post(sql, { default_format: FORMAT, query_id: this.#id, ...settings }, this.#abort.signal);
    if (response.ok) return response;
    const error = await refusalOf(response);
    const isReadOnly = response.headers.get('X-ClickHouse-Exception-Code') === READONLY;
    if (isReadOnly && Object.keys(settings).some((name) => error.message.includes(name))) return this.#send(sql, {});
    throw error;
  }

  async #read(response: Response): Promise<void> {
    const { result } = this;
    addCounts(result, JSON.parse(response.headers.get('X-ClickHouse-Summary') ?? '{}'));
    const isText = (response.headers.get('X-ClickHouse-Format') ?? FORMAT) !== FORMAT;
    const reader = response.body?.getReader();
    const decoder = new TextDecoder();
    let [unfinished, size] = ['', 0];
    while (reader) {
      const { done, value: bytes } = await reader.read();
      if (done) break;
      const value = decoder.decode(bytes, { stream: true });
      size += value.length;
      if (isText) result.text = (result.text ?? '') + value;
      else {
        const lines = value.split('\n');
        lines[0] = unfinished + lines[0];
        unfinished = lines.pop() ?? '';
        for (const line of lines) addLine(result, line);
      }
      if (result.rows.length > MAX_ROWS || size > (isText ? MAX_TEXT : MAX_CHARACTERS)) {
        result.rows.length = Math.min(result.rows.length, MAX_ROWS);
        result.isCut = true;
        await reader.cancel();
        return this.#kill();
      }
    }
    if (unfinished) throw new Error(`The answer ends in the middle of a line: ${unfinished.slice(0, 500)}`);
  }
}
