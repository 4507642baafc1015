// Starts the packed site or the single file: unpacks the page's module, and runs it.

import { XzReadableStream } from "xz-decompress";

export interface Module {
  script: string;
  code: string;
}

/** The packer fills these in, as file names or as data: addresses. */
declare const PAGE: Module, FILES: Module, SERVICE_WORKER: string | null;

/** The smallest module that uses a SIMD type: one signature, returning a v128. */
const SIMD_PROBE = new Uint8Array([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 0, 1, 0x7b]);

const address = (name: string): string => new URL(name, location.href).href;

async function compile({ code }: Module): Promise<WebAssembly.Module> {
  const response = await fetch(code);
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  return WebAssembly.compile(await new Response(new XzReadableStream(response.body)).arrayBuffer());
}

function lacking(): string | undefined {
  if (typeof WebAssembly !== "object") return "WebAssembly";
  if (!WebAssembly.validate(SIMD_PROBE)) return "WebAssembly SIMD";
  if (typeof Worker !== "function") return "web workers";
  if (!CSS.supports("selector(:has(a))")) return "the CSS selector :has()";
}

function say(message: string): void {
  document.querySelector("#loading")?.replaceChildren(message);
}

async function start(): Promise<void> {
  const lack = lacking();
  if (lack) return say(`Mixwell needs ${lack}, which this browser lacks or has switched off. Chrome, Edge, Firefox and Safari have had all that it needs since 2024.`);

  let files: WebAssembly.Module | undefined;
  const mixwellFiles = async (): Promise<[string, WebAssembly.Module] | null> => {
    files ??= await compile(FILES).catch(() => undefined);
    return files ? [address(FILES.script), files] : null;
  };
  Object.assign(globalThis, { mixwellFiles });
  const [script, module] = await Promise.all([import(address(PAGE.script)), compile(PAGE)]);
  await script.default({ module_or_path: module });
  // Without it, as over plain HTTP, the page works but needs the network to reload.
  if (SERVICE_WORKER) await navigator.serviceWorker?.register(SERVICE_WORKER).catch(() => undefined);
}

start().catch((error: Error) => say(`Mixwell could not be loaded: ${error.message}. Check the network, and reload.`));
