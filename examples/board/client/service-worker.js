// SyncedState keeps the board on the device. This keeps the page, so that it opens offline too.
const FILES = ["/", "/main.js", "/style.css"]

const keepFiles = async () => (await caches.open("board")).addAll(FILES)

addEventListener("install", event => event.waitUntil(keepFiles()))

addEventListener("fetch", event => {
  const { pathname } = new URL(event.request.url)
  if (!FILES.includes(pathname)) return
  event.respondWith(fetch(event.request).catch(() => caches.match(pathname)))
  // Each visit renews the copies. Offline that fails, and the old ones stay.
  if (pathname === "/") event.waitUntil(keepFiles().catch(() => {}))
})
