// Checked reading of stretches of a file.
import { check } from "../error.js";
import { crc32 } from "./crc32.js";
import type { Source } from "./source.js";

export interface Chunk {
  offset: number;
  length: number;
  checksum: number;
}

/** As many as a browser sends to one server. */
const REQUESTS_AT_ONCE = 6;

function checked({ offset, length, checksum }: Chunk, from: Uint8Array): Uint8Array {
  const bytes = from.subarray(0, length);
  check(crc32(bytes) === checksum, `the checksum of bytes ${offset} to ${offset + length} is wrong`);
  return bytes;
}

export class Chunks {
  bytesRead = 0;
  /** Those among them that had been read before. */
  bytesReadAgain = 0;
  readonly #seen = new Set<Chunk>();

  constructor(readonly source: Source) {}

  async range(offset: number, length: number, signal?: AbortSignal): Promise<Uint8Array> {
    signal?.throwIfAborted();
    check(offset >= 0 && length >= 0 && offset + length <= this.source.size, "the file is cut short");
    const bytes = length ? await this.source.read(offset, length, signal) : new Uint8Array();
    check(bytes.length === length, "the file is cut short, or has changed since it was opened");
    this.bytesRead += length;
    return bytes;
  }

  /** Fetches those that adjoin together, and the others side by side. The result gives the bytes of each. */
  async read(chunks: Chunk[], signal?: AbortSignal): Promise<(chunk: Chunk) => Uint8Array> {
    const spans: { offset: number; end: number; members: Chunk[] }[] = [];
    for (const chunk of [...chunks].sort((a, b) => a.offset - b.offset)) {
      if (spans.at(-1)?.end !== chunk.offset)
        spans.push({ offset: chunk.offset, end: chunk.offset, members: [] });
      spans[spans.length - 1].end += chunk.length;
      spans[spans.length - 1].members.push(chunk);
    }
    const found = new Map<Chunk, Uint8Array>();
    const waiting = spans.values();
    const work = async (): Promise<void> => {
      for (const { offset, end, members } of waiting) {
        const span = await this.range(offset, end - offset, signal);
        for (const chunk of members) {
          if (this.#seen.has(chunk)) this.bytesReadAgain += chunk.length;
          this.#seen.add(chunk);
        }
        for (const chunk of members) found.set(chunk, checked(chunk, span.subarray(chunk.offset - offset)));
      }
    };
    await Promise.all(Array.from({ length: REQUESTS_AT_ONCE }, work));
    return (chunk) => found.get(chunk) as Uint8Array;
  }
}
