// Keeps the whole site for use without a network.
//
// A version is cached whole before it serves anything, and its page names its modules by their
// hashes, so versions cannot mix. A newer one is fetched in the background, for the next reload.

/** The build fills these in. */
declare const VERSION: string, FILES: string[];

/** The parts of a service worker's types that are used here. They clash with the page's. */
interface WorkerEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: "install" | "activate" | "fetch", listener: (event: WorkerEvent) => void): void;
};

const { scope } = self.registration;
const PREFIX = `mixwell ${scope} `;
/** Tabs that are still open on an older version may yet ask for its second module. */
const VERSIONS_KEPT = 3;

async function fill(): Promise<void> {
  // A cache on the way may still hold the page of another version.
  const page = await fetch(`./?${VERSION}`, { cache: "no-store" });
  const text = await page.text();
  if (!text.includes(VERSION)) throw new Error("The site is being updated.");
  const cache = await caches.open(PREFIX + VERSION);
  await cache.addAll(FILES);
  // A copy, since a browser refuses to open a page from a reply that was redirected.
  await cache.put(scope, new Response(text, { headers: page.headers }));
}

/** Caches belong to the origin, so another site on it may have cleared ours. */
async function refill(): Promise<void> {
  const kept = await Promise.all([scope, ...FILES].map((file) => caches.match(file, { cacheName: PREFIX + VERSION })));
  if (!kept.every(Boolean)) await fill().catch(() => undefined);
}

async function activate(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== PREFIX + VERSION);
  await Promise.all(older.slice(0, 1 - VERSIONS_KEPT).map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function answer(request: Request): Promise<Response> {
  const path = request.url.split(/[?#]/)[0];
  const isPage = path === scope || path === `${scope}index.html`;
  const kept = isPage ? caches.match(scope, { cacheName: PREFIX + VERSION }) : caches.match(request);
  return (await kept) ?? fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(fill().then(() => self.skipWaiting())));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  if (event.request.method !== "GET" || !event.request.url.startsWith(scope)) return;
  event.respondWith(answer(event.request));
  if (event.request.mode === "navigate") event.waitUntil(refill());
});

export {};
