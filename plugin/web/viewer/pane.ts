// One map on the page, which answers the mouse, touch and the keyboard.
import { noModifierKeys, shiftKeyOnly } from "ol/events/condition.js";
import { defaults } from "ol/interaction/defaults.js";
import KeyboardPan from "ol/interaction/KeyboardPan.js";
import KeyboardZoom from "ol/interaction/KeyboardZoom.js";
import OlMap from "ol/Map.js";
import type { Pixel } from "ol/pixel.js";

/** In pixels. The fine step is no more than a pick reaches across, so every feature can be hit. */
const PAN_STEP = 64;
const FINE_PAN_STEP = 8;

/** `pick` gets no pixel when the choice is to be cleared. */
export function createPane(target: HTMLElement, pick: (pixel?: Pixel) => void): OlMap {
  // Left to itself, a map that can take the focus ignores the pointer until it has it.
  const interactions = defaults({ onFocusOnly: false, keyboard: false }).extend([
    // A step that is animated would be cut short by the next key.
    new KeyboardPan({ condition: noModifierKeys, pixelDelta: PAN_STEP, duration: 0 }),
    new KeyboardPan({ condition: shiftKeyOnly, pixelDelta: FINE_PAN_STEP, duration: 0 }),
    new KeyboardZoom(),
  ]);
  const map = new OlMap({ target, interactions, controls: [] });
  map.on("singleclick", ({ pixel }) => pick(pixel));
  target.addEventListener("keydown", (event) => {
    if (event.target !== target) return;
    if (event.key === "Enter" || event.key === " ") pick([target.clientWidth / 2, target.clientHeight / 2]);
    if (event.key === "Escape") pick();
  });
  return map;
}
