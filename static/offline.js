// Keeps one build in the browser's cache, so that the page works offline. The build writes in its id and files.
const BUILD = "BUILD_ID";
const FILES = "BUILD_FILES".split(" ");
const PATIENCE_MS = 3000;

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Other copies of Relot may share this origin.
const prefix = `relot ${worker.registration.scope} `;
const cache = () => caches.open(prefix + BUILD);

/** Fails if the site has moved on to another build meanwhile, and leaves the job to that build's copy of this script. */
async function keepBuild() {
  const page = await fetch("./", { cache: "no-cache" });
  if (!(await page.clone().text()).includes(BUILD)) throw new Error("The page is of another build.");
  await (await cache()).addAll(FILES);
  await (await cache()).put("./", page);
}

/** A new build takes over only once the tabs of the old one have closed, so their files are no longer needed. */
async function dropOtherBuilds() {
  const others = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== prefix + BUILD);
  await Promise.all(others.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/**
 * Nothing if the host fails, answers with an error, or does not send all of the page.
 * @param {Request} request
 */
async function wholePage(request) {
  try {
    const response = await fetch(request);
    await response.clone().arrayBuffer();
    return response.status < 400 ? response : undefined;
  } catch {
    return undefined;
  }
}

/**
 * The page comes from the host while that answers in time. Every other file has its build in its name.
 * @param {Request} request
 */
async function respond(request) {
  const isThePage = request.mode === "navigate" && request.url.replace(/(index\.html)?([?#].*)?$/, "") === worker.registration.scope;
  const kept = await (await cache()).match(isThePage ? "./" : request, { ignoreVary: true });
  if (!kept || !isThePage) return kept ?? fetch(request);
  /** @type {Promise<undefined>} */
  const patience = new Promise((ended) => setTimeout(ended, PATIENCE_MS));
  return (await Promise.race([wholePage(request), patience])) ?? kept;
}

worker.addEventListener("install", (event) => event.waitUntil(keepBuild()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOtherBuilds()));
worker.addEventListener("fetch", (event) => event.respondWith(respond(event.request)));
