import assert from "node:assert/strict";
import test from "node:test";
import { gzipSync } from "node:zlib";

import { open } from "../../plugin/web/dist/index.js";
import { field, GOLDEN, readAll, sendRange, serving } from "./support.js";

const large = field();

test("a box is fetched by a few small ranges", async (t) => {
  const ranges = [];
  const address = await serving(t, (request, response) => {
    ranges.push(request.headers.range.slice(6).split("-"));
    assert.equal(request.headers["x-key"], "open sesame");
    sendRange(large, request, response);
  });
  const bbox = [50_000, 45_000, 52_000, 47_000];
  const file = await open(address, { request: { headers: { "X-Key": "open sesame" } } });
  const found = await file.layer().collection({ bbox });
  assert.ok(found.features.length >= 16);
  assert.deepEqual(found, await (await open(large)).layer().collection({ bbox }));
  assert.equal(ranges.length, 4);
  assert.equal(
    ranges.reduce((sum, [first, last]) => sum + (last - first + 1), 0),
    file.bytesRead,
  );
  assert.ok(file.bytesRead < large.length / 8);
});

test("a server may ignore ranges, or hide Content-Range", async (t) => {
  let requests = 0;
  const plain = await serving(t, (_, response) => response.end(GOLDEN, () => requests++));
  const hiding = await serving(t, (request, response) => sendRange(GOLDEN, request, response, false));
  assert.deepEqual(await readAll(new URL(plain)), await readAll(GOLDEN));
  assert.equal(requests, 1);
  assert.deepEqual(await readAll(hiding), await readAll(GOLDEN));
});

const statedLength = (length) => (response) => response.writeHead(200, { "Content-Length": length }).end();

for (const [name, answerHead] of Object.entries({
  "gives the size": statedLength(large.length),
  "is refused": (response) => response.writeHead(405).end(),
  "is cut off": (response) => response.socket.destroy(),
  "gives no length": (response) => response.writeHead(200, { "Transfer-Encoding": "chunked" }).end(),
  "gives a length of zero": statedLength(0),
  "gives a compressed length": statedLength(gzipSync(large).length),
  "gives a length that compressing has raised": statedLength(large.length + 5),
  "gives a length far past the end": statedLength(2 * large.length),
})) {
  test(`a box is fetched by ranges where Content-Range is hidden and HEAD ${name}`, async (t) => {
    let unbounded = 0;
    const address = await serving(t, (request, response) => {
      if (request.method === "HEAD") return answerHead(response);
      if (/-\d+$/.test(request.headers.range)) return sendRange(large, request, response, false);
      // The rest never comes, so a reader that waits for it fails.
      unbounded++;
      response.writeHead(206, { "Content-Length": large.length }).write(large.subarray(0, 100));
    });
    const bbox = [50_000, 45_000, 52_000, 47_000];
    const file = await open(address, { timeout: 5000 });
    assert.equal(file.size, large.length);
    assert.deepEqual(
      await file.layer().collection({ bbox }),
      await (await open(large)).layer().collection({ bbox }),
    );
    assert.equal(unbounded, name === "gives the size" ? 0 : 1);
  });
}

test("the whole file is fetched from a server that tells no true size", async (t) => {
  const zipped = gzipSync(GOLDEN);
  for (const sendWhole of [
    (response) => response.writeHead(206, { "Transfer-Encoding": "chunked" }).end(GOLDEN),
    (response) =>
      response.writeHead(200, { "Content-Encoding": "gzip", "Content-Length": zipped.length }).end(zipped),
  ]) {
    const address = await serving(t, (request, response) => {
      if (request.method === "HEAD") response.writeHead(403).end();
      else if (/-\d+$/.test(request.headers.range)) sendRange(GOLDEN, request, response, false);
      else sendWhole(response);
    });
    assert.deepEqual(await readAll(address), await readAll(GOLDEN));
  }
});

test("bytes that are read twice count once among the distinct ones", async () => {
  const file = await open(GOLDEN);
  for (const layer of [...file.layers, ...file.layers]) await layer.collection();
  assert.ok(file.bytesRead > file.distinctBytesRead);
  const once = await open(GOLDEN);
  for (const layer of once.layers) await layer.collection();
  assert.equal(file.distinctBytesRead, once.bytesRead);
});

test("a missing file, a silent server and a broken connection are errors", async (t) => {
  for (const [handler, message] of [
    [(_, response) => response.writeHead(404).end(), /cannot fetch .*a\.hpk: the server answered 404/],
    [() => {}, /no answer in 200 ms/],
    [(_, response) => response.writeHead(206).write("x"), /no answer in 200 ms/],
    [(request) => request.socket.destroy(), /cannot fetch/],
    [(_, response) => response.end("<!doctype html>"), /not an \.hpk file/],
  ]) {
    const timeout = message.source.includes("200 ms") ? 200 : undefined;
    await assert.rejects(open(await serving(t, handler), { timeout }), { name: "HpkError", message });
  }
});

test("a file that is replaced while it is open is an error", async (t) => {
  let bytes = large;
  const file = await open(await serving(t, (request, response) => sendRange(bytes, request, response)));
  for (bytes of [GOLDEN, Buffer.from(large).reverse()]) {
    await assert.rejects(file.layer().collection(), { name: "HpkError", message: /has changed|checksum/ });
  }
});
