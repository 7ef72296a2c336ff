// The map of a result, packed or generalized, and that of its source. The two share one view.
import ScaleLine from "ol/control/ScaleLine.js";
import Zoom from "ol/control/Zoom.js";
import type { Coordinate } from "ol/coordinate.js";
import { createEmpty, extend, getHeight, getWidth } from "ol/extent.js";
import type Feature from "ol/Feature.js";
import VectorLayer from "ol/layer/Vector.js";
import type { Pixel } from "ol/pixel.js";
import { getPointResolution } from "ol/proj.js";
import VectorSource from "ol/source/Vector.js";

import type { Box } from "../src/index.js";
import { Drawing } from "./drawing.js";
import { createPane } from "./pane.js";
import { clearErrors, element, find, showError, showPicked, showStatus, showTitle } from "./panel.js";
import { type Placed, viewOf } from "./plane.js";
import { ATTRIBUTES, type Attributes, type Supply } from "./supplies.js";

/** On either side of the slider, results are cool and sources are warm. */
const COOL = ["#1b5fa8", "#2e7d46", "#8e3fa0", "#0b7f86", "#3d4852", "#5c6bc0"];
const WARM = ["#b4541a", "#c2185b", "#8a7500", "#6d4c41", "#e53935", "#ef7c00"];
const PICKED_STYLE = {
  "stroke-color": "#e8a400",
  "stroke-width": 3,
  "circle-radius": 6,
  "circle-fill-color": "#e8a400",
};
/** In pixels. */
const CLICK_REACH = 4;
const MARGIN = 24;
/** A CSS pixel is a 96th of an inch. */
const METRES_PER_PIXEL = 0.0254 / 96;

const SIDES = ["result", "source"] as const;
type Side = (typeof SIDES)[number];

export interface SceneLayer extends Placed {
  name: string;
  /** What the panel shows under its name. */
  details: HTMLElement;
}

interface Entry extends Record<Side, Drawing> {
  layer: SceneLayer;
  box: HTMLInputElement;
  /** Shows the source's colour, where that is another. */
  swatch: HTMLElement;
}

function sizeOf(feature: Feature): number {
  const extent = feature.getGeometry()?.getExtent() ?? createEmpty();
  return getWidth(extent) + getHeight(extent);
}

/** A click inside a polygon does not mean its neighbours, though they are within reach. */
function withoutNeighbours(features: Feature[], point: Coordinate): Feature[] {
  const polygons = features.filter((feature) => feature.getGeometry()?.getType().endsWith("Polygon"));
  const missed = new Set(polygons.filter((feature) => !feature.getGeometry()?.intersectsCoordinate(point)));
  return missed.size < polygons.length ? features.filter((feature) => !missed.has(feature)) : features;
}

export class Scene {
  /** Called whenever the features in view have been read. */
  onLoaded: (() => void) | undefined;

  private readonly maps = {
    result: createPane(find("#map"), (pixel) => this.pick(this.sideAt(pixel), pixel)),
    source: createPane(find("#before"), (pixel) => this.pick("source", pixel)),
  };
  private readonly scaleLine = new ScaleLine();
  private readonly picked = new VectorSource();
  private readonly highlights = {
    result: new VectorLayer({ source: this.picked, style: PICKED_STYLE }),
    source: new VectorLayer({ source: this.picked, style: PICKED_STYLE }),
  };
  /** What to call each side in an error. */
  private readonly names = { result: "", source: "" };
  private entries: Entry[] = [];
  private sideBySide = false;
  private crs?: string;
  private loading = new AbortController();

  constructor() {
    this.maps.result.addControl(new Zoom());
    this.maps.result.on("moveend", () => void this.load());
  }

  /** The denominator of the scale at which the screen shows the middle of the map. */
  get scale(): number {
    const view = this.maps.result.getView();
    const metres = getPointResolution(
      view.getProjection(),
      view.getResolution() ?? 1,
      view.getCenter() ?? [0, 0],
      "m",
    );
    return metres / METRES_PER_PIXEL;
  }

  zoomTo(scale: number): void {
    this.maps.result.getView().adjustResolution(scale / this.scale);
  }

  /** Lists the layers, as yet with no features. Unless the two maps are side by side, a slider parts them. */
  open(title: string, layers: SceneLayer[], sideBySide: boolean): void {
    showTitle(title);
    clearErrors();
    find("#layers").replaceChildren();
    this.onLoaded = undefined;
    this.sideBySide = sideBySide;
    this.entries = layers.map((layer, number) => this.addEntry(layer, number));
    this.arrange();
    const first = layers.find(({ extent }) => extent);
    if (first) this.lookAt(first);
  }

  /** Gives one side its features, with a supply for each layer that it has. */
  supply(side: Side, name: string, supplies: (Supply | undefined)[]): void {
    this.names[side] = name;
    this.entries.forEach((entry, number) => entry[side].takeFrom(supplies[number]));
    this.arrange();
    void this.load();
  }

  private addEntry(layer: SceneLayer, number: number): Entry {
    const colour = COOL[number % COOL.length];
    const sourceColour = this.sideBySide ? colour : WARM[number % WARM.length];
    const box = Object.assign(element("input"), { type: "checkbox", disabled: !layer.extent });
    const swatch = Object.assign(element("span", "source"), { className: "swatch" });
    box.style.accentColor = colour;
    swatch.style.borderColor = sourceColour;
    box.onchange = (): void => {
      if (box.checked && layer.crs !== this.crs) this.lookAt(layer);
      this.arrange();
      void this.load();
    };
    find("#layers").append(element("section", swatch, element("label", box, layer.name), layer.details));
    const extent = layer.extent ?? [0, 0, 0, 0];
    return {
      layer,
      box,
      swatch,
      result: new Drawing(extent, colour),
      source: new Drawing(extent, sourceColour),
    };
  }

  /** Ticks the layers that share this one's CRS, and only those. */
  private lookAt(layer: SceneLayer): void {
    const whole = createEmpty();
    this.crs = layer.crs;
    for (const { layer: other, box } of this.entries) {
      box.checked = other.extent !== null && other.crs === this.crs;
      if (box.checked) extend(whole, other.extent ?? whole);
    }
    const { view, measurable } = viewOf({ crs: layer.crs, extent: whole as Box });
    for (const side of SIDES) this.maps[side].setView(view);
    this.scaleLine.setMap(measurable ? this.maps.result : null);
    if (getWidth(whole) + getHeight(whole) > 0)
      view.fit(whole, { size: this.maps.result.getSize(), padding: [MARGIN, MARGIN, MARGIN, MARGIN] });
  }

  private shown(side: Side): Entry[] {
    return this.entries.filter((entry) => entry.box.checked && entry[side].isSupplied);
  }

  private arrange(): void {
    if (this.sideBySide) document.body.dataset.layout = "panes";
    else document.body.dataset.layout = this.shown("source").length ? "slider" : "single";
    // Under the slider, the source is only a picture on the result's map, so a pinch can span the two.
    find("#before").inert = !this.sideBySide;
    for (const { swatch, source } of this.entries) swatch.hidden = this.sideBySide || !source.isSupplied;
    for (const side of SIDES) {
      this.maps[side].updateSize();
      this.maps[side].setLayers([
        ...this.shown(side).map((entry) => entry[side].layer),
        this.highlights[side],
      ]);
    }
    this.pick("result");
  }

  private async load(): Promise<void> {
    this.loading.abort();
    const { signal } = (this.loading = new AbortController());
    const view = this.maps.result.getView().calculateExtent(this.maps.result.getSize());
    const failures = new Set<string>();
    let whole = true;
    showStatus("Loading…");
    for (const side of SIDES) {
      for (const entry of this.shown(side)) {
        try {
          whole = (await entry[side].show(view, signal)) && whole;
        } catch (error) {
          failures.add(`${this.names[side]}: ${(error as Error).message}`);
        }
        if (signal.aborted) return;
      }
    }
    showError("drawing", [...failures].join("\n"));
    showStatus(
      whole ? "" : "There is too much to draw, so this is only part of it. Zoom in to see the rest.",
    );
    this.onLoaded?.();
  }

  /** Which side is seen at a pixel of the result's map. */
  private sideAt(pixel?: Pixel): Side {
    const split = (find("#map").clientWidth * find<HTMLInputElement>("#slider").valueAsNumber) / 100;
    return document.body.dataset.layout === "slider" && pixel && pixel[0] < split ? "source" : "result";
  }

  /** The smallest comes first, as the hardest to hit. */
  private featuresAt(side: Side, pixel: Pixel): { feature: Feature; layer: string }[] {
    const map = this.maps[side];
    const point = map.getCoordinateFromPixel(pixel);
    const hits = this.shown(side).flatMap((entry) => {
      const layerFilter = (layer: unknown): boolean => layer === entry[side].layer;
      const features = map.getFeaturesAtPixel(pixel, { hitTolerance: CLICK_REACH, layerFilter }) as Feature[];
      return withoutNeighbours([...new Set(features)], point).map((feature) => ({
        feature,
        layer: entry.layer.name,
      }));
    });
    return hits.sort((a, b) => sizeOf(a.feature) - sizeOf(b.feature));
  }

  /** Lists all that is at a pixel, and outlines the first. */
  private pick(side: Side, pixel?: Pixel): void {
    const hits = pixel ? this.featuresAt(side, pixel) : [];
    this.picked.clear();
    if (hits.length) this.picked.addFeature(hits[0].feature);
    showPicked(
      hits.map(({ feature, layer }) => ({ ...(feature.get(ATTRIBUTES) as Attributes), layer })),
      side === "source" ? ", in the source" : "",
    );
  }
}
