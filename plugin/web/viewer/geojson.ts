// A GeoJSON file that was dropped on the page, as the source of one packed layer.
import { containsExtent, createEmpty, extend, type Extent, intersects } from "ol/extent.js";
import Feature from "ol/Feature.js";
import GeoJSON from "ol/format/GeoJSON.js";

import { crsName, isLonLat, type Placed } from "./plane.js";
import { ATTRIBUTES, type Supply } from "./supplies.js";

/** Longitudes may run from 0 to 360, and rounding may take any past its limit. */
const LON_LAT_RANGE = [-361, -91, 361, 91];

/** What GDAL writes beside the features. */
interface Members {
  name?: unknown;
  crs?: { properties?: { name?: unknown } };
}

export interface Dropped {
  /** Those that the layer it was packed into may have. */
  names: unknown[];
  supply: Supply;
  /** Why it cannot be a layer's source, if it cannot. Nothing is reprojected in the page. */
  objectionTo(layer: Placed & { name: string }): string | undefined;
}

function extentOf(feature: Feature): Extent {
  return feature.getGeometry()?.getExtent() ?? createEmpty();
}

/** OpenLayers would draw any value as a coordinate, or leave its feature out in silence. */
function checkCoordinates(this: { type?: unknown }, key: string, value: unknown): unknown {
  const isGeometry = key === "coordinates" && /^(Multi)?(Point|LineString|Polygon)$/.test(String(this.type));
  if (isGeometry && Array.isArray(value) && !value.flat(3).every(Number.isFinite))
    throw new Error("a coordinate is not a number");
  return value;
}

function parse(text: string): [Members, Feature[]] {
  try {
    const { crs, ...content } = JSON.parse(text, checkCoordinates) as Members;
    const features = new GeoJSON().readFeatures(content).map((read) => {
      const geometry = read.getGeometry();
      read.unset(read.getGeometryName());
      return new Feature({ geometry, [ATTRIBUTES]: { id: read.getId(), properties: read.getProperties() } });
    });
    return [{ name: content.name, crs }, features];
  } catch (cause) {
    const advice = "For other formats, use ./run view FILE";
    throw new Error(`this is neither an .hpk file nor GeoJSON (${(cause as Error).message}). ${advice}`, {
      cause,
    });
  }
}

export async function readDropped(file: File): Promise<Dropped> {
  const [{ name, crs }, features] = parse(await file.text());
  const within = (box: Extent): Feature[] => features.filter((feature) => intersects(extentOf(feature), box));
  const code = /EPSG:.*?(\d+)$/.exec(String(crs?.properties?.name))?.[1];
  const looksLonLat = containsExtent(
    LON_LAT_RANGE,
    features.map(extentOf).reduce((a, b) => extend(a, b), createEmpty()),
  );

  function sharesCrs(layerCrs: string, extent: Extent): boolean {
    if (isLonLat(layerCrs)) return looksLonLat;
    const layerCode = /^PROJCRS.*ID\["EPSG",(\d+)\]\]$/s.exec(layerCrs)?.[1];
    if (code && layerCode) return code === layerCode;
    // Only a small site beside the origin has coordinates that could be degrees.
    return !looksLonLat || containsExtent(LON_LAT_RANGE, extent);
  }

  return {
    names: [file.name.replace(/\.\w+$/, ""), name],
    supply: within,
    objectionTo({ name, crs, extent }): string | undefined {
      const advice = "For a source in another CRS, use ./run view FILE SOURCE";
      if (!extent || !within(extent).length) return `it lies nowhere near ${name}. ${advice}`;
      if (sharesCrs(crs, extent)) return undefined;
      const own = looksLonLat ? "is in longitude and latitude" : "is in another CRS";
      return `it ${own}, unlike ${name} (CRS: ${crsName(crs)}). ${advice}`;
    },
  };
}
