// One layer of the map, which holds only what has come into view.
import { buffer, containsExtent, type Extent, getIntersection, intersects } from "ol/extent.js";
import type Feature from "ol/Feature.js";
import type Geometry from "ol/geom/Geometry.js";
import GeometryCollection from "ol/geom/GeometryCollection.js";
import type SimpleGeometry from "ol/geom/SimpleGeometry.js";
import VectorImageLayer from "ol/layer/VectorImage.js";
import VectorSource from "ol/source/Vector.js";

import type { Box } from "../src/index.js";
import type { Supply } from "./supplies.js";

/** About as much as a canvas draws in a few seconds. A feature costs as much as some of its vertices. */
const MOST_DRAWN = 6_000_000;
const VERTICES_PER_FEATURE = 16;

function verticesIn(geometry: Geometry | undefined): number {
  if (geometry instanceof GeometryCollection)
    return geometry.getGeometriesArray().reduce((n, g) => n + verticesIn(g), 0);
  const simple = geometry as SimpleGeometry | undefined;
  return simple ? simple.getFlatCoordinates().length / simple.getStride() : 0;
}

export class Drawing {
  readonly layer: VectorImageLayer;
  /** The box whose features are all on the map. */
  private covered: Extent | undefined;
  private supply: Supply | undefined;

  /** `extent` holds all the features. */
  constructor(
    private readonly extent: Box,
    colour: string,
  ) {
    const style = {
      "stroke-color": colour,
      "stroke-width": 1.25,
      "fill-color": `${colour}1f`,
      "circle-radius": 3,
      "circle-fill-color": colour,
    };
    this.layer = new VectorImageLayer({ style });
  }

  get isSupplied(): boolean {
    return this.supply !== undefined;
  }

  /** What is drawn stays until the new features have come, so that the map does not blink. */
  takeFrom(supply: Supply | undefined): void {
    this.supply = supply;
    this.covered = undefined;
    if (!supply) this.layer.setSource(null);
  }

  /** Loads what a view needs. Returns false if that is too much, and only part is drawn. */
  async show(view: Extent, signal: AbortSignal): Promise<boolean> {
    // A source and its result may reach a little past each other.
    const reach = buffer(
      this.extent,
      Math.max(this.extent[2] - this.extent[0], this.extent[3] - this.extent[1]),
    );
    if (!this.supply || !intersects(view, reach)) return true;
    if (this.covered && containsExtent(this.covered, getIntersection(view, reach))) return true;
    const box = containsExtent(view, this.extent) ? reach : view;
    const features: Feature[] = [];
    let cost = 0;
    for await (const feature of this.supply(box as Box, signal)) {
      features.push(feature);
      cost += VERTICES_PER_FEATURE + verticesIn(feature.getGeometry());
      if (cost > MOST_DRAWN) break;
    }
    signal.throwIfAborted();
    this.layer.setSource(new VectorSource({ features, wrapX: false }));
    this.covered = cost > MOST_DRAWN ? undefined : box;
    return cost <= MOST_DRAWN;
  }
}
