// Generalizing a source through the server, again whenever a setting changes.
import { count, element, find, showError } from "./panel.js";
import type { Placed } from "./plane.js";
import type { Scene } from "./scene.js";
import { LayerControls, type Rule, setUpScale } from "./setting.js";
import { askServer, servedSupply } from "./supplies.js";

export interface LiveSource {
  name: string;
  layers: (Placed & { name: string; features: number; rules: Rule[] })[];
}

interface Job {
  job: number;
  command: string;
}

interface Success {
  notes: string[];
  seconds: number;
  features: [layer: string, count: number][];
}

/** A slider that is being dragged reaches its next stop sooner than this, and so starts no job. */
const PAUSE_MS = 100;
/** The same for the next key of someone who is typing. */
const TYPING_PAUSE_MS = 400;

async function copyCommand(): Promise<void> {
  try {
    await navigator.clipboard.writeText(find("#command").textContent);
    find("#copy").textContent = "Copied";
  } catch {
    getSelection()?.selectAllChildren(find("#command"));
    find("#copy").textContent = "Press Ctrl-C";
  }
}

/** The last result stays on the map, faded, until there is one for the setting in the panel. */
function showCaption(text: string, isCurrent: boolean): void {
  find("#map .caption").textContent = text;
  find("#map").classList.toggle("stale", !isCurrent);
}

export class Live {
  private readonly controls: LayerControls[];
  private readonly scale = find<HTMLInputElement>("#scale");
  private readonly oneMap = find<HTMLInputElement>("#one-map");
  /** The latest, as JSON. */
  private setting = "";
  private running = new AbortController();
  /** Jobs are posted one after another, so that the server's latest is the page's latest. */
  private posted: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly scene: Scene,
    private readonly source: LiveSource,
  ) {
    const { name, layers } = source;
    this.controls = layers.map((layer) => new LayerControls(layer));
    scene.open(
      name,
      layers.map((layer, i) => ({ ...layer, details: this.controls[i].table })),
      true,
    );
    scene.supply(
      "source",
      name,
      layers.map((_, layer) => servedSupply("source", { layer })),
    );

    const crses = layers.filter(({ extent }) => extent).map(({ crs }) => crs);
    this.oneMap.checked = crses.length > 1 && new Set(crses).size === 1;
    this.oneMap.labels?.[0].toggleAttribute("hidden", !this.oneMap.checked);
    setUpScale(scene.scale);
    find("#setting").hidden = find("#job").hidden = false;
    find("#setting").onsubmit = (event): void => event.preventDefault();
    find("#copy").onclick = copyCommand;
    find("#print-size").onclick = (): void => {
      if (this.scale.reportValidity()) scene.zoomTo(this.scale.valueAsNumber);
    };
    for (const part of [find("#setting"), ...this.controls.map(({ table }) => table)]) {
      for (const kind of ["input", "change"])
        part.addEventListener(
          kind,
          (event) => void this.update(event instanceof InputEvent ? TYPING_PAUSE_MS : PAUSE_MS),
        );
    }
    void this.update(0);
  }

  close(): void {
    this.running.abort();
    find("#setting").hidden = find("#job").hidden = true;
    showCaption("", true);
  }

  private async update(pause: number): Promise<void> {
    if (this.readSetting() === this.setting) return;
    this.setting = this.readSetting();
    this.running.abort();
    const { signal } = (this.running = new AbortController());
    showCaption("Generalizing…", false);
    showError("generalizing", "");
    find("#notes").replaceChildren();
    try {
      await new Promise((resume) => setTimeout(resume, pause));
      signal.throwIfAborted();
      if (!this.scale.validity.valid) throw new Error("the scale must be a whole number, such as 50000");
      const { job, command } = await this.post(this.setting);
      signal.throwIfAborted();
      find("#command").textContent = command;
      find("#copy").textContent = "Copy";
      const outcome = (await (await askServer(`outcome?job=${job}`, { signal })).json()) as
        Success | { error: string };
      signal.throwIfAborted();
      if ("error" in outcome) throw new Error(outcome.error);
      this.show(job, outcome);
    } catch (error) {
      if (signal.aborted) return;
      showCaption("No result", false);
      showError("generalizing", `${this.source.name}: ${(error as Error).message}`);
    }
  }

  private readSetting(): string {
    return JSON.stringify({
      scale: this.scale.valueAsNumber,
      legible: find<HTMLInputElement>("#legible").checked,
      oneMap: this.oneMap.checked,
      rules: this.controls.map(({ rules }) => rules),
    });
  }

  private async post(body: string): Promise<Job> {
    const answer = this.posted.then(() => askServer("jobs", { method: "POST", body }));
    this.posted = Promise.allSettled([answer]);
    return (await (await answer).json()) as Job;
  }

  private show(job: number, { notes, seconds, features }: Success): void {
    const kept = new Map(features);
    const { layers } = this.source;
    layers.forEach(({ name }, i) => this.controls[i].showKept(kept.get(name)));
    this.scene.supply(
      "result",
      "The result",
      layers.map((_, layer) => servedSupply("result", { job, layer })),
    );
    showCaption(`1:${count(this.scale.valueAsNumber)}`, true);
    find("#notes").append(
      ...[`It took ${seconds.toFixed(1)} s.`, ...notes].map((note) => element("p", note)),
    );
  }
}
