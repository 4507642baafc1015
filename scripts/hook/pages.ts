// Puts the modules, the styles and the loader together: as a site, or as a single file.

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync, type BuildOptions } from "esbuild";
import type { Module } from "../../static/loader.ts";
import type { Compiled, Staged } from "./staged.ts";

const MEDIA_TYPES: Record<string, string> = { ".js": "text/javascript", ".svg": "image/svg+xml", ".woff2": "font/woff2" };

const notice = (name: string, folder: string): string => `/* With ${name}.\n${readFileSync(`node_modules/${folder}/LICENSE`)}*/\n`;

/** Stores a file, and returns the address to use for it. */
type Store = (name: string, bytes: Buffer) => string;

const read = (name: string): Buffer => readFileSync(join("static", name));
const hash = (bytes: Buffer | string): string => createHash("sha256").update(bytes).digest("hex").slice(0, 12);

function bundle(entry: string, options: BuildOptions): string {
  const { outputFiles } = buildSync({ ...options, entryPoints: [join("static", entry)], bundle: true, minify: true, write: false });
  return outputFiles.map((file) => file.text).join("");
}

function script(entry: string, format: "esm" | "iife", constants: Record<string, unknown>): string {
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  return bundle(entry, { target: "es2020", format, define });
}

function page(staged: Staged, store: Store, serviceWorker: string | null): string {
  const module = ({ name, script, code }: Compiled): Module => ({ script: store(`${name}.js`, script), code: store(`${name}.wasm`, code) });
  const editor = store("editor.js", Buffer.from(notice("CodeMirror", "@codemirror/view") + script("editor.ts", "esm", {})));
  const parts: Record<string, string> = {
    icon: store("icon.svg", read("icon.svg")),
    styles: bundle("styles/index.css", { external: ["*.woff2"] }).replace(/fonts\/[\w-]+\.woff2/g, (name) => store(name, read(name))),
    loader: notice("idb", "idb") + script("loader.ts", "esm", { PAGE: module(staged.page), SECOND: module(staged.second), EDITOR: editor, SERVICE_WORKER: serviceWorker }),
  };
  // Trunk's own script has braces too.
  return staged.html.replace(/\{(\w+)\}/g, (braced, name: string) => parts[name] ?? braced);
}

export function writeSite(staged: Staged, folder: string, { worksOffline }: { worksOffline: boolean }): void {
  const files: string[] = [];
  const store: Store = (name, bytes) => {
    const hashed = name.replace(".", `-${hash(bytes)}.`);
    writeFileSync(join(folder, hashed), bytes);
    files.push(hashed);
    return hashed;
  };
  const html = page(staged, store, worksOffline ? "service-worker.js" : null);
  const version = hash(html);
  writeFileSync(join(folder, "index.html"), html.replace("</head>", `<meta name="version" content="${version}"></head>`));
  if (worksOffline) writeFileSync(join(folder, "service-worker.js"), script("service-worker.ts", "iife", { VERSION: version, FILES: files }));
}

/** No server compresses it, so its modules are gzipped here. */
export function singleFile(staged: Staged): string {
  const inline: Store = (name, bytes) => {
    const [type, content] = extname(name) === ".wasm" ? ["application/gzip", gzipSync(bytes, { level: 9 })] : [MEDIA_TYPES[extname(name)], bytes];
    return `data:${type};base64,${content.toString("base64")}`;
  };
  const licences = ["inter", "stix-two-math"].map((font) => read(`fonts/LICENSE-${font}.txt`).toString().replaceAll("--", "=="));
  return `${page(staged, inline, null)}<!-- The fonts' licences:\n${licences.join("\n")} -->\n`;
}
