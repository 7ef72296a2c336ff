// Where a file's bytes come from.
import { HpkError } from "../error.js";

/** Bytes that can be read in any order. */
export interface Source {
  readonly size: number;
  read(offset: number, length: number, signal?: AbortSignal): Promise<Uint8Array>;
}

/** An address, a `File` or `Blob`, the bytes themselves, or a source of your own. */
export type Input = string | URL | Blob | ArrayBuffer | Uint8Array | Source;

/** The header, which is read first in any case. */
export const HEADER_BYTES = 10;
/** A server that sends nothing for this long is taken to have gone. */
const DEFAULT_TIMEOUT_MS = 30_000;
/** The status of an answer that holds a range. */
const PARTIAL = 206;

export interface OpenOptions {
  /** Goes with every request, for headers or credentials. Its `signal` stops the opening. */
  request?: RequestInit;
  /** How many milliseconds a server may stay silent. The default is 30,000. */
  timeout?: number;
}

function inMemory(bytes: Uint8Array): Source {
  return {
    size: bytes.length,
    read: (offset, length) => Promise.resolve(bytes.subarray(offset, offset + length)),
  };
}

function inBlob(blob: Blob): Source {
  return {
    size: blob.size,
    read: async (offset, length) => new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer()),
  };
}

type Answer = [response: Response, body: Uint8Array];

/** One request and its answer, given up once the server falls silent. The body is left unread if `enough`. */
async function ask(
  url: string | URL,
  init: RequestInit,
  timeout: number,
  enough?: (response: Response) => boolean,
): Promise<Answer> {
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  let timer = setTimeout(abort, timeout);
  init.signal?.addEventListener("abort", abort);
  try {
    init.signal?.throwIfAborted();
    const response = await fetch(url, { ...init, signal: stop.signal });
    const reader = response.body?.getReader();
    if (enough?.(response)) await reader?.cancel();
    const pieces: Uint8Array<ArrayBuffer>[] = [];
    for (let piece; (piece = (await reader?.read())?.value);) {
      clearTimeout(timer);
      timer = setTimeout(abort, timeout);
      pieces.push(piece);
    }
    if (!response.ok) throw new Error(`the server answered ${response.status} ${response.statusText}`);
    return [response, new Uint8Array(await new Blob(pieces).arrayBuffer())];
  } catch (cause) {
    init.signal?.throwIfAborted();
    const reason = stop.signal.aborted ? `no answer in ${timeout} ms` : (cause as Error).message;
    throw new HpkError(`cannot fetch ${url.toString()}: ${reason}`, { cause });
  } finally {
    clearTimeout(timer);
    init.signal?.removeEventListener("abort", abort);
  }
}

function lengthOf(response: Response): number {
  return Number(response.headers.get("Content-Length"));
}

async function onServer(
  url: string | URL,
  { request, timeout = DEFAULT_TIMEOUT_MS }: OpenOptions,
): Promise<Source> {
  /** Both ends are included. A range that counts from the file's end would need a preflight across origins. */
  function ranged(first: number, last: number | "", signal = request?.signal): RequestInit {
    const headers = new Headers(request?.headers);
    headers.set("Range", `bytes=${first}-${last}`);
    return { ...request, headers, signal };
  }

  /** Hosts may refuse HEAD, or give the length of a compressed copy, so the file must be seen to end there. */
  async function sizeByHead(): Promise<number | undefined> {
    try {
      const size = lengthOf((await ask(url, { ...request, method: "HEAD" }, timeout))[0]);
      if (!size) return undefined;
      const [, end] = await ask(url, ranged(size - 1, size), timeout, ({ status }) => status !== PARTIAL);
      return end.length === 1 ? size : undefined;
    } catch (error) {
      if (error instanceof HpkError) return undefined;
      throw error;
    }
  }

  const [first, header] = await ask(url, ranged(0, HEADER_BYTES - 1), timeout);
  // A server that knows nothing of ranges has just sent the whole file.
  if (first.status !== PARTIAL) return inMemory(header);
  // A page of another origin sees Content-Range only if the server exposes it, but always sees Content-Length.
  let size = Number(/\/(\d+)$/.exec(first.headers.get("Content-Range") ?? "")?.[1]) || (await sizeByHead());
  if (!size) {
    // A range is asked for uncompressed, so one that runs to the end is as long as the file.
    const tellsSize = (response: Response): boolean => response.status === PARTIAL && lengthOf(response) > 0;
    const [response, whole] = await ask(url, ranged(0, ""), timeout, tellsSize);
    if (!tellsSize(response)) return inMemory(whole);
    size = lengthOf(response);
  }
  return {
    size,
    async read(offset, length, signal) {
      if (offset + length <= header.length) return header.subarray(offset, offset + length);
      const [response, bytes] = await ask(url, ranged(offset, offset + length - 1, signal ?? null), timeout);
      return response.status === PARTIAL ? bytes : bytes.subarray(offset, offset + length);
    },
  };
}

export async function sourceOf(input: Input, options: OpenOptions): Promise<Source> {
  if (typeof input === "string" || input instanceof URL) return onServer(input, options);
  if (input instanceof Uint8Array) return inMemory(input);
  if (input instanceof ArrayBuffer) return inMemory(new Uint8Array(input));
  if (input instanceof Blob) return inBlob(input);
  if (typeof input?.read !== "function") throw new TypeError("give an address, a Blob or bytes to open");
  return input;
}
