// Showing an .hpk file, and comparing it with its source.
import type { HpkFile, Layer } from "../src/index.js";
import { readDropped } from "./geojson.js";
import { count, element, fill, find, type Rows } from "./panel.js";
import { crsName } from "./plane.js";
import type { Scene, SceneLayer } from "./scene.js";
import { packedSupply, servedSupply, type Supply } from "./supplies.js";

interface Original {
  name: string;
  size: number | null;
  /** Only then can the two files' sizes be compared. */
  hasSameLayers: boolean;
}

export interface ServedOriginal extends Original {
  /** The numbers of the packed layers for which it has a source. */
  layers: number[];
}

function factsOf({ count: features, geometryFields }: Layer): Rows {
  const rows: Rows = [["Features", count(features)]];
  if (!geometryFields.length) return [...rows, ["Geometry", "none"]];
  const { tolerance, vertices, sourceVertices, bytes, crs } = geometryFields[0];
  return [
    ["Tolerance", `${Number(tolerance.value.toPrecision(6))} ${tolerance.unit}`],
    ...rows,
    ["Vertices", `${count(vertices)} of ${count(sourceVertices)}`],
    ["Coordinates", `${count(bytes)} bytes`],
    ["CRS", crsName(crs)],
  ];
}

export class Packed {
  private readonly layers: SceneLayer[];
  private readonly readSoFar = element("span");

  constructor(
    private readonly scene: Scene,
    name: string,
    private readonly file: HpkFile,
  ) {
    this.layers = file.layers.map((layer) => {
      const { crs = "", extent = null } = layer.geometryFields.at(0) ?? {};
      return { name: layer.name, crs, extent, details: fill(element("table"), factsOf(layer)) };
    });
    scene.open(name, this.layers, false);
    scene.onLoaded = (): void => this.showReading();
    scene.supply("result", name, file.layers.map(packedSupply));
    this.showReading();
    this.showFacts([]);
  }

  compareWithServed(original: ServedOriginal): void {
    const supplies = this.layers.map((_, layer) =>
      original.layers.includes(layer) ? servedSupply("source", { layer }) : undefined,
    );
    this.scene.supply("source", original.name, supplies);
    this.showOriginal(original, original.layers.map((layer) => this.layers[layer].name).join(", "));
  }

  /** It goes with the layer of its name, or else the first that it fits. The panel says which, and can change it. */
  async compareWithDropped(file: File): Promise<void> {
    const dropped = await readDropped(file);
    const drawn = this.layers.filter(({ extent }) => extent);
    const fitting = drawn.filter((layer) => !dropped.objectionTo(layer));
    const first =
      drawn.find(({ name }) => dropped.names.includes(name)) ?? fitting.at(0) ?? this.layers.at(0);
    if (!first) throw new Error("the .hpk file has no layer to compare it with");
    if (!fitting.includes(first)) throw new Error(dropped.objectionTo(first));

    const pairing = element(
      "select",
      ...fitting.map((layer) => new Option(layer.name, "", false, layer === first)),
    );
    const pair = (): void => {
      const supplyOf = (layer: SceneLayer): Supply | undefined =>
        layer === fitting[pairing.selectedIndex] ? dropped.supply : undefined;
      this.scene.supply("source", file.name, this.layers.map(supplyOf));
    };
    pairing.ariaLabel = "The layer that was packed from this source";
    pairing.onchange = pair;
    pair();
    const original = { name: file.name, size: file.size, hasSameLayers: drawn.length === 1 };
    this.showOriginal(original, fitting.length > 1 ? pairing : first.name);
  }

  private showReading(): void {
    this.readSoFar.textContent = `${count(this.file.distinctBytesRead)} bytes`;
  }

  private showFacts(more: Rows): void {
    fill(find("#file"), [
      ["Size", `${count(this.file.size)} bytes`],
      ["Read so far", this.readSoFar],
      ...more,
    ]);
  }

  private showOriginal({ name, size, hasSameLayers }: Original, pairing: string | Node): void {
    const rows: Rows = [
      ["Source", name],
      ["Paired with", pairing],
    ];
    if (size) rows.push(["Source's size", `${count(size)} bytes`]);
    if (size && hasSameLayers)
      rows.push(["Packed to", `${Number(((100 * this.file.size) / size).toPrecision(2))}% of that`]);
    this.showFacts(rows);
  }
}
