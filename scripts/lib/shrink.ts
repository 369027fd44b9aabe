/** Makes the page's files smaller once gzipped, in the folder that it is given. */

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";

const folder = process.argv[2] ?? ".";

function rewrite(name: RegExp, encoding: BufferEncoding, change: (text: string) => string): void {
  for (const file of readdirSync(folder).filter((file) => name.test(file))) {
    writeFileSync(join(folder, file), change(readFileSync(join(folder, file), encoding)), encoding);
  }
}

// wasm-bindgen ends each import's name with a hash, which gzip cannot shorten. A count of the same length
// keeps the names apart too, and moves nothing in the module.
const HASHED = /__wbg_(\w+?)_[0-9a-f]{16}/g;
const [counted, counts] = [new Map<string, string>(), new Map<string, number>()];

function count(name: string, stem: string): string {
  if (!counted.has(name)) {
    counts.set(stem, (counts.get(stem) ?? 0) + 1);
    counted.set(name, `__wbg_${stem}_${String(counts.get(stem)).padStart(16, "0")}`);
  }
  return counted.get(name) ?? name;
}

rewrite(/^page-.*\.js$/, "utf8", (script) => transformSync(script.replace(HASHED, count), { minify: true }).code);
rewrite(/^page-.*\.wasm$/, "latin1", (module) => [...counted].reduce((text, [name, short]) => text.replaceAll(name, short), module));
rewrite(/^index\.html$/, "utf8", (page) => page.replace(/(?<=<style>)[^]*?(?=<\/style>)/g, (css) => transformSync(css, { loader: "css", minify: true }).code));
