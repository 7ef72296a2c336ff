// Reads .hpk files as GeoJSON. docs/format.md in Hyperline's repository specifies the bytes.
import { metadataOf } from "./description.js";
import { Chunks } from "./file/chunks.js";
import { readDirectory } from "./file/directory.js";
import { type Input, type OpenOptions, sourceOf } from "./file/source.js";
import { Layer } from "./layer.js";

export type { Box } from "./box.js";
export type { Field, Value } from "./file/columns.js";
export type { GeometryField } from "./description.js";
export { HpkError } from "./error.js";
export type { Feature, Layer, Query } from "./layer.js";
export type { Input, OpenOptions, Source } from "./file/source.js";

export interface HpkFile {
  readonly layers: Layer[];
  readonly metadata: Record<string, string>;
  /** In bytes. */
  readonly size: number;
  /** How many bytes have been asked of the source so far. */
  readonly bytesRead: number;
  /** The same, but a byte that was asked for twice counts once. */
  readonly distinctBytesRead: number;
  /** The layer of a name, or the first. It throws a RangeError if there is none. */
  layer(name?: string): Layer;
}

/** Reads a file's directory, and nothing more. It rejects with an `HpkError` unless that is sound. */
export async function open(input: Input, options: OpenOptions = {}): Promise<HpkFile> {
  const chunks = new Chunks(await sourceOf(input, options));
  const directory = await readDirectory(chunks, options.request?.signal ?? undefined);
  const layers = directory.layers.map((entry) => new Layer(chunks, entry));
  return {
    layers,
    metadata: metadataOf(directory.properties),
    size: chunks.source.size,
    get bytesRead(): number {
      return chunks.bytesRead;
    },
    get distinctBytesRead(): number {
      return chunks.bytesRead - chunks.bytesReadAgain;
    },
    layer(name?: string): Layer {
      const found = layers.find((layer) => name === undefined || layer.name === name);
      if (found) return found;
      const names = layers.map((layer) => layer.name).join(", ");
      throw new RangeError(
        names ? `there is no layer ${name}; the file has ${names}` : "the file has no layers",
      );
    },
  };
}
