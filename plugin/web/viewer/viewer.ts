// The page: it opens the files that the server names, and those that are dropped on it.
import { type Input, open } from "../src/index.js";
import { Live, type LiveSource } from "./live.js";
import { Packed, type ServedOriginal } from "./packed.js";
import { clearErrors, find, showError } from "./panel.js";
import { Scene } from "./scene.js";

/** What ./run view was given. */
interface Named {
  packed?: string;
  source?: ServedOriginal;
  live?: LiveSource;
}

const scene = new Scene();
let shown: Packed | Live | undefined;

/** False, with the reason on show, if the work fails. */
async function attempt(name: string, work: () => Promise<unknown>): Promise<boolean> {
  try {
    await work();
    return true;
  } catch (error) {
    showError("opening", `${name}: ${(error as Error).message}`);
    return false;
  }
}

async function openPacked(name: string, input: Input): Promise<Packed> {
  const file = await open(input);
  if (shown instanceof Live) shown.close();
  return (shown = new Packed(scene, name, file));
}

async function compareWith(file: File): Promise<void> {
  if (shown instanceof Packed) return shown.compareWithDropped(file);
  throw new Error("this is not an .hpk file. Drop one first, or generalize this file with ./run view FILE");
}

async function openDropped(files: File[]): Promise<void> {
  const packed = files.filter((file) => /\.hpk$/i.test(file.name));
  const sources = files.filter((file) => !packed.includes(file));
  showError("opening", "");
  if (packed.length > 1 || sources.length > 1)
    return showError("opening", "Drop one .hpk file, and at most one source.");
  for (const file of packed) {
    if (!(await attempt(file.name, () => openPacked(file.name, file)))) return;
  }
  for (const file of sources) await attempt(file.name, () => compareWith(file));
}

async function openNamed(): Promise<void> {
  // On any other web server, the page takes dropped files alone.
  const response = await fetch("files.json");
  const { packed, source, live } = (response.ok ? await response.json() : {}) as Named;
  if (live) shown = new Live(scene, live);
  if (!packed) return;
  await attempt(packed, async () => {
    const opened = await openPacked(packed, "packed.hpk");
    if (source) opened.compareWithServed(source);
  });
}

const chooser = find<HTMLInputElement>("#chooser");
const slider = find<HTMLInputElement>("#slider");
chooser.addEventListener("change", () => {
  void openDropped([...(chooser.files ?? [])]);
  chooser.value = "";
});
find("#choose").addEventListener("click", () => chooser.click());
find("#dismiss").addEventListener("click", clearErrors);
slider.addEventListener("input", () => document.body.style.setProperty("--split", `${slider.value}%`));
for (const kind of ["dragover", "dragleave", "drop"] as const) {
  document.addEventListener(kind, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dragging", kind === "dragover");
    if (kind === "drop") void openDropped([...(event.dataTransfer?.files ?? [])]);
  });
}
await attempt("The viewer", openNamed);
if (!shown) document.body.dataset.layout = "empty";
