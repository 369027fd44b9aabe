/** Serves dist/ on this machine under a sub-path, as a static host would. */

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { ROOT } from "./relot.ts";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export interface Site {
  url: string;
  /** The paths under the root that have been fetched, in order. */
  served: string[];
  close(): void;
}

/** `mounts` maps further URL prefixes to folders. */
export async function serve(dist = join(ROOT, "dist"), mounts: Record<string, string> = {}): Promise<Site> {
  const folders = Object.entries({ "/some/path/": dist, ...mounts });
  const served: string[] = [];
  const server = createServer((request, response) => {
    const path = new URL(request.url ?? "/", "http://localhost").pathname.replace(/\/$/, "/index.html");
    const [prefix, folder] = folders.find(([prefix]) => path.startsWith(prefix)) ?? [];
    if (prefix === undefined || folder === undefined) return void response.writeHead(404).end();
    readFile(join(folder, path.slice(prefix.length))).then(
      (body) => {
        served.push(path.slice(prefix.length));
        response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "application/octet-stream" }).end(body);
      },
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  const close = (): void => {
    server.closeAllConnections();
    server.close();
  };
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/some/path/`, served, close };
}

export const LAUNCH = { executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium", args: ["--disable-quic"] };
