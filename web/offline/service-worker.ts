// Serves one release of the site from a cache. A newer one is stored whole beside it, and takes over when the
// user agrees or no tab is using the old one. So a page never gets files of two releases.

declare const self: ServiceWorkerGlobalScope;
/** Filled in by bundle.js: a digest of the whole release, and each file's path and integrity value. */
declare const RELEASE: { digest: string; files: Record<string, string> };

const INDEX = "index.html";
const { scope } = self.registration;
/** Copies of the site in other folders of the host share the store. */
const PREFIX = `guardline ${scope} `;
const CACHE = PREFIX + RELEASE.digest;

self.addEventListener("install", (event) => event.waitUntil(store()));
self.addEventListener("activate", (event) => event.waitUntil(dropOthers().then(() => self.clients.claim())));
self.addEventListener("message", (event) => event.waitUntil(takeOver(event.data === "take over if alone")));

self.addEventListener("fetch", (event) => {
  const { url, method } = event.request;
  const path = url.slice(scope.length).replace(/[?#].*/s, "") || INDEX;
  if (method !== "GET" || !url.startsWith(scope) || !Object.hasOwn(RELEASE.files, path)) return;
  event.respondWith(caches.match(path, { cacheName: CACHE }).then((stored) => stored ?? fetch(event.request)));
});

/** Fails on a half-uploaded release, which the browser tries again at the next visit. */
async function store(): Promise<void> {
  const download = async ([path, integrity]: [string, string]) => {
    // Some hosts add to the HTML that they serve.
    const response = await fetch(path, { cache: "no-cache", integrity: path === INDEX ? "" : integrity });
    if (!response.ok) throw new Error(`${path} is missing`);
    // A response that came through a redirect may not answer a navigation, but its copy may.
    return { path, response: new Response(await response.blob(), { headers: response.headers }) };
  };
  const files = await Promise.all(Object.entries(RELEASE.files).map(download));
  const cache = await caches.open(CACHE);
  await Promise.all(files.map(({ path, response }) => cache.put(path, response)));
}

async function dropOthers(): Promise<void> {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
}

async function takeOver(onlyIfAlone: boolean): Promise<void> {
  const tabs = await self.clients.matchAll({ type: "window", includeUncontrolled: true });
  if (!onlyIfAlone || tabs.filter((tab) => tab.url.startsWith(scope)).length <= 1) await self.skipWaiting();
}

export {};
