// Where the features on the map come from: a packed layer, or the server.
import Feature from "ol/Feature.js";
import GeoJSON from "ol/format/GeoJSON.js";
import WKB from "ol/format/WKB.js";

import type { Box, Layer, Value } from "../src/index.js";

/** Gives the features that meet a box, and perhaps others. */
export type Supply = (box: Box, signal: AbortSignal) => AsyncIterable<Feature> | Iterable<Feature>;

export interface Attributes {
  id?: string | number;
  properties: Record<string, Value>;
}

/** The key under which a feature on the map keeps its `Attributes`. */
export const ATTRIBUTES = "attributes";

const LENGTH_BYTES = 4;

const geojson = new GeoJSON();
const wkb = new WKB();
const utf8 = new TextDecoder();

export function packedSupply(layer: Layer): Supply {
  return async function* (bbox, signal) {
    for await (const { id, properties, geometry } of layer.features({ bbox, signal })) {
      if (geometry)
        yield new Feature({
          geometry: geojson.readGeometry(geometry) ?? undefined,
          [ATTRIBUTES]: { id, properties },
        });
    }
  };
}

/** Asks the viewer's own server. It throws the server's reason for a refusal. */
export async function askServer(path: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(path, init).catch(() => {
    throw new Error("the viewer's server does not answer. Is ./run view still running?");
  });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** A frame is a length and that many bytes. */
async function* framesOf(body: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = body.getReader();
  let held = new Uint8Array();
  try {
    for (let piece; (piece = (await reader.read()).value);) {
      const bytes = new Uint8Array(held.length + piece.length);
      bytes.set(held);
      bytes.set(piece, held.length);
      const view = new DataView(bytes.buffer);
      let at = 0;
      while (at + LENGTH_BYTES <= bytes.length) {
        const end = at + LENGTH_BYTES + view.getUint32(at, true);
        if (end > bytes.length) break;
        yield bytes.subarray(at + LENGTH_BYTES, end);
        at = end;
      }
      held = bytes.subarray(at);
    }
  } finally {
    await reader.cancel();
  }
}

/** The server sends a frame of JSON and one of WKB for each feature, and then the end or an error as JSON. */
export function servedSupply(path: "source" | "result", which: { layer: number; job?: number }): Supply {
  return async function* (box, signal) {
    const query = Object.entries({ ...which, box: box.join() }).map(([key, value]) => [key, String(value)]);
    const { body } = await askServer(`${path}?${new URLSearchParams(query).toString()}`, { signal });
    let attributes: Attributes | undefined;
    for await (const frame of body ? framesOf(body) : []) {
      if (attributes) {
        yield new Feature({ geometry: wkb.readGeometry(frame) ?? undefined, [ATTRIBUTES]: attributes });
        attributes = undefined;
        continue;
      }
      const record = JSON.parse(utf8.decode(frame)) as Attributes | { end: true } | { error: string };
      if ("end" in record) return;
      if ("error" in record) throw new Error(record.error);
      attributes = record;
    }
    throw new Error("the server stopped before the last feature");
  };
}
