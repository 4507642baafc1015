// Serves the built site from a sub-path and starts Chromium, for tests and benchmarks.

import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import type { LaunchOptions } from "@playwright/test";
import sirv from "sirv";

const SUB_PATH = "/course/mixwell";

export interface Site {
  url: string;
  close: () => void;
}

/** `redirects` takes a file's name, or "" for the folder, to the name that the host sends its visitors to. */
export async function serveSite(folder = "dist", redirects: Record<string, string> = {}): Promise<Site> {
  const files = sirv(folder, { dev: true });
  const server = createServer((request, response) => {
    if (!request.url?.startsWith(`${SUB_PATH}/`)) {
      response.writeHead(404).end();
      return;
    }
    request.url = request.url.slice(SUB_PATH.length);
    const moved = redirects[new URL(request.url, "http://host").pathname.slice(1)];
    if (moved === undefined) files(request, response);
    else response.writeHead(302, { location: `${SUB_PATH}/${moved}` }).end();
  });
  return listen(server, SUB_PATH);
}

/** On a free port of this machine. */
export async function listen(server: Server, path = ""): Promise<Site> {
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  const { port } = server.address() as AddressInfo;
  const close = (): void => {
    server.close().closeAllConnections();
  };
  return { url: `http://127.0.0.1:${port}${path}/`, close };
}

/** `need_chromium` in tools.sh sets CHROMIUM. */
export const launchOptions: LaunchOptions = {
  executablePath: process.env.CHROMIUM,
  args: ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"],
};
