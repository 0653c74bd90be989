import { setTimeout as delay } from 'node:timers/promises';
import type * as z from 'zod';
import { elapsed } from '../basics/durations';
import { BacklogError, messageOf } from '../basics/errors';
import { gist } from '../basics/text';
import { fetchByProxy, type ResponseHead } from './proxy';

/*
 * The trackers' own clients repeat failed requests and follow redirects. Repeating a create makes a second issue, and
 * a redirect can take a token elsewhere, so this does neither.
 */

export interface Pacing {
  signal?: AbortSignal | undefined;
  onProgress?: ((message: string) => void) | undefined;
  timeoutMs?: number;
  /** Default: real time. */
  wait?: (ms: number) => Promise<void>;
}

/** The tracker answered, and did not do it. */
export class Refused extends BacklogError {
  constructor(
    readonly status: number,
    message: string,
    /** The keys in its reply, among which are the fields that it finds fault with. */
    readonly fields: readonly string[],
  ) {
    super('refused', message);
  }
}

/** Nothing more can be done in this run. A write may have happened all the same, unless it is `certain` that it did not. */
export class Interrupted extends BacklogError {
  constructor(
    message: string,
    readonly certain = false,
  ) {
    super('unreachable', message);
  }
}

const TIMEOUT_MS = 30_000;
const LONGEST_WAIT_MS = 5 * 60_000;
const TRIES = { throttled: 5, failed: 3 };

/** How long the tracker wants us to wait, if this is a throttled reply. */
function throttleOf({ status, headers }: ResponseHead, text: string, tries: number): number | undefined {
  if (![403, 429, 503].includes(status)) return undefined;
  const after = headers.get('retry-after');
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  if (after !== null) return Math.max(0, /^\d+$/.test(after) ? 1000 * Number(after) : Date.parse(after) - now || 60_000);
  if (headers.get('x-ratelimit-remaining') === '0')
    return Math.max(1000, 1000 * Number(headers.get('x-ratelimit-reset')) - now + 1000 || 60_000);
  return status === 429 || (status === 403 && /rate limit/i.test(text)) ? 60_000 * 2 ** tries : undefined;
}

function causeIn(text: string): string {
  const said = [...text.slice(0, 5000).matchAll(/:\s*\[?\s*("(?:[^"\\]|\\.)*")/g)].map(([, quoted = '']) => quoted.slice(1, -1));
  return gist(said.filter((each) => !/^https?:|^\d+$/.test(each)).join('; '), 300);
}

export class Http {
  private lastWrite = 0;

  constructor(
    /** Without a final slash. */
    readonly base: string,
    private readonly options: Pacing & { label: string; headers: Record<string, string>; secrets: string[]; writeGapMs: number },
  ) {}

  get<Value>(path: string, schema: z.ZodType<Value>): Promise<Value> {
    return this.send('GET', path, undefined, schema);
  }

  async send<Value>(
    method: string,
    path: string,
    body: unknown,
    schema: z.ZodType<Value>,
    { reads = method === 'GET' } = {},
  ): Promise<Value> {
    return this.parse((await this.exchange(method, this.base + path, body, reads)).text, schema);
  }

  /** Follows the `Link` header, however short a page is. */
  async *pages<Value>(path: string, schema: z.ZodType<Value>): AsyncGenerator<Value> {
    const seen = new Set<string>();
    for (let url: string | undefined = this.base + path; url !== undefined && !seen.has(url);) {
      if (!url.startsWith(`${this.base}/`))
        throw new Interrupted(`${this.options.label} sent a link to another address, which was not followed.`);
      seen.add(url);
      const { text, headers } = await this.exchange('GET', url, undefined, true);
      yield this.parse(text, schema);
      url = /<([^>]+)>;\s*rel="next"/.exec(headers.get('link') ?? '')?.[1];
    }
  }

  private parse<Value>(text: string, schema: z.ZodType<Value>): Value {
    try {
      return schema.parse(text === '' ? undefined : JSON.parse(text));
    } catch {
      throw new Interrupted(
        `The reply from ${this.base} is not one of ${this.options.label}'s. Check the "url" in the settings.`,
      );
    }
  }

  /** An error can quote the request. */
  private hide(message: string): string {
    return this.options.secrets.reduce((text, secret) => text.replaceAll(secret, '***'), message);
  }

  private async pause(ms: number): Promise<void> {
    const { signal, wait } = this.options;
    if (ms > 0) await (wait ? wait(ms) : delay(ms, undefined, { signal }).catch(() => undefined));
    if (signal?.aborted) throw new Interrupted('Cancelled.', true);
  }

  private async once(
    method: string,
    url: string,
    body: unknown,
  ): Promise<{ response: ResponseHead; text: string } | { cause: string; certain: boolean }> {
    const { headers, signal, timeoutMs = TIMEOUT_MS } = this.options;
    const timeout = AbortSignal.timeout(timeoutMs);
    try {
      return await fetchByProxy(url, {
        method,
        headers: { 'user-agent': 'dotbacklog', 'content-type': 'application/json', ...headers },
        body: body === undefined ? undefined : JSON.stringify(body),
        redirect: 'manual',
        signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
      });
    } catch (error) {
      if (signal?.aborted) throw new Interrupted('Cancelled.');
      const cause = this.hide(
        timeout.aborted ? `no answer in ${elapsed(timeoutMs / 1000)}` : messageOf((error as Error).cause ?? error),
      );
      return { cause, certain: /ECONNREFUSED|ENOTFOUND|EAI_AGAIN/.test(cause) };
    }
  }

  private async exchange(
    method: string,
    url: string,
    body: unknown,
    reads: boolean,
  ): Promise<{ text: string; headers: Headers }> {
    const { label, writeGapMs, onProgress } = this.options;
    for (const tries = { throttled: 0, failed: 0 }; ;) {
      await this.pause(reads ? 0 : this.lastWrite + writeGapMs - Date.now());
      const outcome = await this.once(method, url, body);
      if (!reads) this.lastWrite = Date.now();
      const throttle = 'response' in outcome ? throttleOf(outcome.response, outcome.text, tries.throttled) : undefined;
      // A 503 can come from a proxy, after the tracker has done the work.
      if (throttle !== undefined && (reads || ('response' in outcome && outcome.response.status !== 503))) {
        if (throttle > LONGEST_WAIT_MS || ++tries.throttled > TRIES.throttled)
          throw new Interrupted(`${label} is limiting requests. Try again in ${elapsed(throttle / 1000)}.`, true);
        onProgress?.(`Waiting ${elapsed(throttle / 1000)} for ${label}'s rate limit`);
        await this.pause(throttle);
      } else if ('cause' in outcome || outcome.response.status >= 500) {
        const { cause, certain } =
          'cause' in outcome ? outcome : { cause: `it answered ${outcome.response.status}`, certain: false };
        if (!reads || certain || ++tries.failed >= TRIES.failed)
          throw new Interrupted(`Could not reach ${label} at ${this.base}: ${cause}.`, certain);
        await this.pause(1000 * tries.failed);
      } else {
        const { ok, status, headers } = outcome.response;
        if (ok) return { text: outcome.text, headers };
        if (status === 401) throw new Interrupted(`${label} did not accept the token.`, true);
        throw new Refused(
          status,
          `${label} answered ${[status, causeIn(this.hide(outcome.text))].filter(Boolean).join(': ').replace(/\.$/, '')}.`,
          outcome.text.match(/\w+(?="\s*:)/g) ?? [],
        );
      }
    }
  }
}

/** Nothing, where the tracker says that there is no such thing. */
export function unlessAbsent<Value>(request: Promise<Value>): Promise<Value | undefined> {
  return request.catch((error: unknown) => {
    if (error instanceof Refused && [301, 404, 410].includes(error.status)) return undefined;
    throw error;
  });
}
