// The controls for generalizing: the scale, two switches, and the rules of each layer.
import { count, element, fill, find, type Rows } from "./panel.js";

/** An option that the driver has for a layer. Without choices, it takes any text. */
export interface Rule {
  key: string;
  label: string;
  help: string;
  choices: string[] | null;
}

/** The slider's stops, from 1:1 to 1:750,000,000. They include the scales of the usual map series. */
const SCALES = Array.from({ length: 9 }, (_, power) =>
  [1, 1.5, 2, 2.5, 3, 4, 5, 7.5].map((step) => step * 10 ** power),
)
  .flat()
  .filter(Number.isInteger);
/** The slider reaches from a hundredth to ten times the scale at which the whole source fits the screen. */
const STOPS_BELOW = 16;
const STOPS_ABOVE = 8;

function stopNear(scale: number): number {
  const misses = SCALES.map((stop) => Math.abs(Math.log(stop / scale)));
  return Math.max(0, misses.indexOf(Math.min(...misses)));
}

/** Ties the slider to the box where any scale can be typed, and starts both near `fitting`. */
export function setUpScale(fitting: number): void {
  const [box, slider] = [find<HTMLInputElement>("#scale"), find<HTMLInputElement>("#scale-slider")];
  const start = stopNear(fitting);
  slider.min = String(Math.max(0, start - STOPS_BELOW));
  slider.max = String(Math.min(SCALES.length - 1, start + STOPS_ABOVE));
  const moveSlider = (): void => {
    if (!box.validity.valid) return;
    slider.valueAsNumber = stopNear(box.valueAsNumber);
    slider.ariaValueText = `1:${count(box.valueAsNumber)}`;
  };
  slider.oninput = (): void => {
    box.valueAsNumber = SCALES[slider.valueAsNumber];
    moveSlider();
  };
  box.oninput = moveSlider;
  box.valueAsNumber = SCALES[start];
  moveSlider();
}

function controlFor(
  { key, label, help, choices }: Rule,
  layer: string,
): HTMLInputElement | HTMLSelectElement {
  const control = choices
    ? element("select", new Option("none", ""), ...choices.map((choice) => new Option(choice, choice)))
    : Object.assign(element("input"), {
        placeholder: key === "RANKS" ? "highest/next/lowest" : "such as 0.4mm",
      });
  return Object.assign(control, { name: key, title: help, ariaLabel: `${label} of ${layer}` });
}

/** One layer's part of the panel. */
export class LayerControls {
  readonly table = element("table");
  private readonly counted = element("span");
  private readonly controls: (HTMLInputElement | HTMLSelectElement)[];

  constructor(private readonly layer: { name: string; features: number; rules: Rule[] }) {
    this.controls = layer.rules.map((rule) => controlFor(rule, layer.name));
    const rows: Rows = layer.rules.map(({ label }, i) => [label, this.controls[i]]);
    fill(this.table, [["Features", this.counted], ...rows]);
    this.table.oninput = this.table.onchange = (): void => this.offerRanks();
    this.offerRanks();
    this.showKept();
  }

  get rules(): Record<string, string> {
    const given = this.controls.filter(({ value, disabled }) => value && !disabled);
    return Object.fromEntries(given.map(({ name, value }) => [name, value]));
  }

  showKept(kept?: number): void {
    // Some formats cannot count their features.
    const counts = [kept ?? -1, this.layer.features].filter((features) => features >= 0);
    this.counted.textContent = counts.map(count).join(" of ");
  }

  /** Ranks are the values of a rank field, so they mean nothing without one. */
  private offerRanks(): void {
    const ranks = this.controls.find(({ name }) => name === "RANKS");
    if (ranks) ranks.disabled = !this.rules.RANK_FIELD;
  }
}
