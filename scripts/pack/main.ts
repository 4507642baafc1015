// Turns Trunk's output into the site and the single file. Usage: main.ts FROM TO

import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { extname, join } from "node:path";
import { buildSync, transformSync } from "esbuild";
import type { Module } from "../../static/loader.ts";
import { packed, type Packed } from "./wasm.ts";

const [from = "", to = ""] = process.argv.slice(2);
const MEDIA_TYPES: Record<string, string> = { ".js": "text/javascript", ".svg": "image/svg+xml", ".woff2": "font/woff2" };

/** Stores a file, and returns the address to use for it. */
type Store = (name: string, bytes: Buffer) => string;

const read = (name: string): Buffer => readFileSync(join(from, name));
const hash = (bytes: Buffer | string): string => createHash("sha256").update(bytes).digest("hex").slice(0, 12);

function bundle(entry: string, format: "esm" | "iife", constants: Record<string, unknown>): string {
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  const { outputFiles } = buildSync({ entryPoints: [entry], bundle: true, minify: true, write: false, target: "es2020", format, define });
  return outputFiles.map((file) => file.text).join("");
}

const [pageModule, filesModule] = await Promise.all([packed(join(from, "mixwell")), packed(join(from, "mixwell-files"))]);

/** Trunk's page, with our loader for its scripts, and every file that it needs put in `store`. */
function page(store: Store, serviceWorker: string | null): string {
  const module = (name: string, { script, code }: Packed): Module => ({
    script: store(`${name}.js`, script),
    code: store(`${name}.wasm.xz`, code),
  });
  const constants = { PAGE: module("mixwell", pageModule), FILES: module("mixwell-files", filesModule), SERVICE_WORKER: serviceWorker };
  return read("index.html")
    .toString()
    .replace(/<script.*?<\/script>|<link rel="(module)?preload".*?>|<!--.*?-->/gs, "")
    .replace(/<style.*?>(.*?)<\/style>/gs, (_, css: string) => `<style>${transformSync(css, { loader: "css", minify: true }).code}</style>`)
    .replace(/fonts\/[\w-]+\.woff2|(?:\.\/)?icon\.svg/g, (name) => store(name, read(name)))
    .replace("</body>", () => `<script type="module">${bundle("static/loader.ts", "esm", constants)}</script></body>`);
}

rmSync(to, { recursive: true, force: true });
mkdirSync(join(to, "fonts"), { recursive: true });
cpSync(join(from, "fonts"), join(to, "fonts"), { recursive: true, filter: (path) => !/\.(woff2|md)$/.test(path) });

const files: string[] = [];
const site = page((name, bytes) => {
  const hashed = name.replace("./", "").replace(".", `-${hash(bytes)}.`);
  writeFileSync(join(to, hashed), bytes);
  files.push(hashed);
  return hashed;
}, "service-worker.js");
const version = hash(site);
writeFileSync(join(to, "index.html"), site.replace("</head>", `<meta name="version" content="${version}"></head>`));
writeFileSync(join(to, "service-worker.js"), bundle("static/service-worker.ts", "iife", { VERSION: version, FILES: files }));

const inline: Store = (name, bytes) => `data:${MEDIA_TYPES[extname(name)] ?? "application/octet-stream"};base64,${bytes.toString("base64")}`;
const licences = ["inter", "stix-two-math"].map((font) => read(`fonts/LICENSE-${font}.txt`).toString().replaceAll("--", "=="));
writeFileSync(join(to, "mixwell.html"), `${page(inline, null)}<!-- The fonts' licences:\n${licences.join("\n")} -->\n`);
