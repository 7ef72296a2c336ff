// A view of a layer in its own coordinates. Nothing is reprojected, so what is seen is what is stored.
import { getCenter } from "ol/extent.js";
import Projection from "ol/proj/Projection.js";
import View from "ol/View.js";

import type { GeometryField } from "../src/index.js";

export type Placed = Pick<GeometryField, "crs" | "extent">;

/** Powers of two by which the view can close in from the whole map: enough for a millimetre of the world. */
const ZOOM_IN = 32;
const ZOOM_OUT = 7;
/** About the width of a map, which makes those two relative to the whole map. */
const PIXELS = 1000;

export function crsName(crs: string): string {
  return /"([^"]*)"/.exec(crs)?.[1] ?? "none";
}

/** Null where lengths on the ground are not known. */
function projectionOf(crs: string): Projection | string | null {
  const horizontal = crs.replace(/VERTCRS\[.*|TARGETCRS\[.*/, "");
  const metres = /CS\[Cartesian.*?LENGTHUNIT\["[^"]*",([\d.]+)/.exec(horizontal)?.[1];
  if (metres)
    return new Projection({ code: crs, units: "m", getPointResolution: (size) => size * Number(metres) });
  return /CS\[ellipsoidal.*?ANGLEUNIT\["degree"/.test(horizontal) ? "EPSG:4326" : null;
}

export function isLonLat(crs: string): boolean {
  return projectionOf(crs) === "EPSG:4326";
}

export function viewOf({ crs, extent }: Placed): { view: View; measurable: boolean } {
  const box = extent ?? [0, 0, 1, 1];
  const resolution = (Math.max(box[2] - box[0], box[3] - box[1]) || 1) / PIXELS;
  const projection = projectionOf(crs);
  const view = new View({
    projection:
      projection ?? new Projection({ code: "plane", units: "m", getPointResolution: (size) => size }),
    center: getCenter(box),
    resolution,
    maxResolution: resolution * 2 ** ZOOM_OUT,
    minResolution: resolution / 2 ** ZOOM_IN,
    multiWorld: true,
    enableRotation: false,
  });
  return { view, measurable: projection !== null };
}
