// Starts the site or the single file: compiles the page's module as it arrives, and runs it.

import type { Editor } from "./editor.ts";
import { Shelf } from "./shelf.ts";

export interface Module {
  script: string;
  code: string;
}

/** The build fills these in, as file names or as data: addresses. */
declare const PAGE: Module, SECOND: Module, EDITOR: string, SERVICE_WORKER: string | null;

/** The smallest module that uses a SIMD type: one signature, returning a v128. */
const SIMD_PROBE = new Uint8Array([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 0, 1, 0x7b]);

/** Such a page has no origin of its own, so even its own files count as another site's. */
const isSandboxed = origin === "null" || location.protocol === "file:";

const address = (name: string): string => new URL(name, location.href).href;

async function compile({ code }: Module): Promise<WebAssembly.Module> {
  const response = await fetch(code);
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const type = response.headers.get("content-type");
  if (type === "application/wasm") return WebAssembly.compileStreaming(response);
  // The single file holds its code gzipped, and some hosts do not know the type.
  const body = type === "application/gzip" ? response.body.pipeThrough(new DecompressionStream("gzip")) : response.body;
  return WebAssembly.compileStreaming(new Response(body, { headers: { "content-type": "application/wasm" } }));
}

/** A browser that has these has every older feature that the page uses. */
function lacking(): string | undefined {
  if (typeof WebAssembly !== "object") return "WebAssembly";
  if (!WebAssembly.validate(SIMD_PROBE)) return "WebAssembly SIMD";
  if (typeof Worker !== "function") return "web workers";
  if (!("popover" in HTMLElement.prototype)) return "popovers";
  if (!CSS.supports("selector(:has(a))")) return "the CSS selector :has()";
  if (!CSS.supports("grid-template-rows", "subgrid")) return "CSS subgrids";
}

function say(message: string): void {
  document.querySelector("#loading")?.replaceChildren(message);
}

async function start(): Promise<void> {
  const lack = lacking();
  if (lack) return say(`Mixwell needs ${lack}, which this browser lacks or has switched off. It runs in Chrome and Edge 117, Firefox 125, Safari 17, and later versions.`);

  let second: Promise<WebAssembly.Module | undefined> | undefined;
  const mixwellSecond = async (): Promise<[string, WebAssembly.Module] | null> => {
    // A failure is forgotten, so that the next call tries again.
    const module = await (second ??= compile(SECOND).catch(() => (second = undefined)));
    return module ? [address(SECOND.script), module] : null;
  };
  const mixwellEditor = (...settings: ConstructorParameters<typeof Editor>): Promise<Editor | null> =>
    import(address(EDITOR)).then(
      (script: { Editor: typeof Editor }) => new script.Editor(...settings),
      () => null,
    );
  let shelf: Shelf | undefined;
  const mixwellShelf = (): Shelf => (shelf ??= new Shelf());
  Object.assign(globalThis, { mixwellSecond, mixwellEditor, mixwellShelf });
  const [script, module] = await Promise.all([import(address(PAGE.script)), compile(PAGE)]);
  const ready = new Promise((done) => addEventListener("mixwell-ready", done));
  await script.default({ module_or_path: module });
  // The offline copy waits its turn, so that it does not hold up the first plane.
  await ready;
  // A plot learns its size in one frame, and is on the screen after the next.
  for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
  // Without it, as over plain HTTP, the page works but needs the network to reload.
  if (SERVICE_WORKER && !isSandboxed) await navigator.serviceWorker?.register(SERVICE_WORKER).catch(() => undefined);
}

function explain(error: Error): string {
  if (!isSandboxed || PAGE.code.startsWith("data:")) return `Mixwell could not be loaded: ${error.message}. Check the network, and reload.`;
  if (location.protocol === "file:") return "Browsers do not let this page load its parts from a disk. Open mixwell.html, which is beside it.";
  return "This frame’s sandbox keeps Mixwell from loading its own files. Add allow-same-origin to the sandbox, embed the single file mixwell.html, or serve the site with CORS headers.";
}

start().catch((error: Error) => say(explain(error)));
