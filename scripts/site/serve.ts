// Serves a quick build. When a file changes it builds again, and open pages reload.

import { exec } from "node:child_process";
import { appendFileSync } from "node:fs";
import { createServer, type ServerResponse } from "node:http";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { watch } from "chokidar";
import sirv from "sirv";
import { compile, TARGET, type Modules } from "./modules.ts";
import { writeSite } from "./pages.ts";

const FOLDER = join(TARGET, "served");
const RUST_INPUTS = ["src", "data", "lessons", "build.rs", "Cargo.toml"];
const RELOADER = `<script>new EventSource("/rebuilt").onmessage = () => location.reload()</script>`;

const { port, address, open } = parseArgs({
  options: {
    port: { type: "string", short: "p", default: "8080" },
    address: { type: "string", short: "a", default: "127.0.0.1" },
    open: { type: "boolean" },
  },
}).values;
const url = `http://${address}:${port}/`;
const openPages = new Set<ServerResponse>();
let modules: Modules | undefined;

async function rebuild(hasRustChanged: boolean): Promise<void> {
  const began = performance.now();
  if (hasRustChanged || !modules) modules = await compile("web-dev");
  writeSite(modules, FOLDER, { worksOffline: false });
  appendFileSync(join(FOLDER, "index.html"), RELOADER);
  for (const page of openPages) page.write("data: rebuilt\n\n");
  console.log(`mixwell: built in ${((performance.now() - began) / 1000).toFixed(1)} s, at ${url}`);
}

const files = sirv(FOLDER, { dev: true });
createServer((request, response) => {
  if (request.url !== "/rebuilt") return files(request, response);
  openPages.add(response.writeHead(200, { "content-type": "text/event-stream" }));
  response.on("close", () => openPages.delete(response));
}).listen(Number(port), address);

// Changes that come during a build share the next one.
const changed: string[] = [];
const report = (error: Error): void => console.error(`mixwell: ${error.message}`);
let building = rebuild(true).catch(report);
watch([...RUST_INPUTS, "static"], { ignoreInitial: true }).on("all", (_, path) => {
  if (changed.push(path) > 1) return;
  building = building.then(() => rebuild(changed.splice(0).some((path) => !path.startsWith("static")))).catch(report);
});
await building;
if (open) exec(`${process.platform === "darwin" ? "open" : "xdg-open"} ${url}`);
