// Making files with ogr2ogr, serving them, and taking them apart.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

import { open } from "../../plugin/web/dist/index.js";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const COUNTIES = join(ROOT, "sample-data/counties.fgb");
export const GOLDEN = readFileSync(join(ROOT, "tests/golden/version-1.hpk"));

export const scratch = mkdtempSync(join(tmpdir(), "hyperline-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

/** The bytes that ogr2ogr makes from a file, or from a list of GeoJSON features. */
export function packed(source, ...words) {
  if (Array.isArray(source)) {
    const features = source.map((feature) => ({
      type: "Feature",
      properties: {},
      geometry: null,
      ...feature,
    }));
    writeFileSync(join(scratch, "made.geojson"), JSON.stringify({ type: "FeatureCollection", features }));
    source = "made.geojson";
  }
  const options = { cwd: scratch, stdio: "pipe", maxBuffer: Infinity };
  return execFileSync("ogr2ogr", ["-f", "HPK", "/vsistdout/", source, ...words], options);
}

/** Short lines along the rows of a square that is 100 km wide. They fill ten blocks. */
export function field() {
  const rows = Array.from({ length: 40_000 }, (_, n) => {
    const [x, y] = [500 * (n % 200) + ((n * n) % 97), 500 * Math.floor(n / 200) + ((n * n) % 89)];
    return `${n},"LINESTRING(${x} ${y},${x + 300} ${y + (n % 311)})"\n`;
  });
  writeFileSync(join(scratch, "field.csv"), "n,WKT\n" + rows.join(""));
  return packed("field.csv", "-select", "n", "-lco", "TOLERANCE=0.1");
}

export async function readAll(input, options) {
  const file = await open(input, options);
  return Promise.all(file.layers.map((layer) => layer.collection({ measures: true })));
}

/** Answers a request for some bytes as a plain web server does. */
export function sendRange(bytes, request, response, headers = true) {
  const [, first, last] = /bytes=(\d+)-(\d+)/.exec(request.headers.range ?? "")?.map(Number) ?? [];
  if (first === undefined) return response.writeHead(200, { "Content-Length": bytes.length }).end(bytes);
  if (first >= bytes.length) return response.writeHead(416).end();
  response.writeHead(206, headers ? { "Content-Range": `bytes ${first}-${last}/${bytes.length}` } : {});
  response.end(bytes.subarray(first, last + 1));
}

/** Runs a server on the loopback address for the length of a test, and gives a file's address on it. */
export async function serving(test, handler) {
  const server = createServer(handler);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  test.after(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}/a.hpk`;
}
