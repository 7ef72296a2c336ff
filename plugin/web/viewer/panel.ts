// The side panel and the messages. Whatever comes from a file goes in as text, never as markup.
import type { Value } from "../src/index.js";
import type { Attributes } from "./supplies.js";

export type Rows = [name: string, value: string | Node][];

export interface Picked extends Attributes {
  layer: string;
}

/** Each kind of work shows its own error, and takes it down when it is tried again. */
type Work = "opening" | "drawing" | "generalizing";

/** A click on a crowded map can hit thousands. */
const MOST_LISTED = 20;

const errors = new Map<Work, string>();

export function find<T extends HTMLElement>(selector: string): T {
  return document.querySelector(selector) as T;
}

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

export function fill(table: HTMLElement, rows: Rows): HTMLElement {
  table.replaceChildren(
    ...rows.map(([name, value]) => element("tr", element("th", name), element("td", value))),
  );
  return table;
}

export function count(value: number): string {
  return value.toLocaleString("en");
}

/** An empty message takes that work's error down. */
export function showError(work: Work, message: string): void {
  errors.set(work, message);
  const text = [...errors.values()].filter(Boolean).join("\n");
  find("#error").textContent = text;
  find("#errors").hidden = !text;
}

export function clearErrors(): void {
  for (const work of errors.keys()) showError(work, "");
}

export function showStatus(message: string): void {
  find("#status").textContent = message;
}

export function showTitle(name: string): void {
  document.title = `${name} · Hyperline viewer`;
  find("#title").textContent = name;
}

function spelled(value: Value): string {
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/** `where` follows each layer's name. */
export function showPicked(picked: Picked[], where = ""): void {
  const list = find("#picked");
  list.hidden = !picked.length;
  list.replaceChildren();
  for (const { id, layer, properties } of picked.slice(0, MOST_LISTED)) {
    const rows: Rows = Object.entries(properties).map(([name, value]) => [name, spelled(value)]);
    const title = id === undefined ? "A feature" : `Feature ${id}`;
    list.append(element("h2", `${title} of ${layer}${where}`), fill(element("table"), rows));
  }
  if (picked.length > MOST_LISTED)
    list.append(element("p", `And ${count(picked.length - MOST_LISTED)} more. Zoom in to tell them apart.`));
  list.scrollIntoView({ block: "nearest" });
}
