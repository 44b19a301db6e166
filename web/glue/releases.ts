// The page's side of working offline: see web/offline/service-worker.ts.

let registration: ServiceWorkerRegistration | undefined;

/** Stores the site for use offline, and calls `onReady` when a newer release has been stored whole. */
export async function watchReleases(onReady: () => void): Promise<void> {
  try {
    reloadOnNewRelease(navigator.serviceWorker);
    const found = (registration = await navigator.serviceWorker.register("service-worker.js"));
    const announce = () => found.waiting && found.active && onReady();
    const followInstall = () => found.installing?.addEventListener("statechange", announce);
    found.addEventListener("updatefound", followInstall);
    followInstall();
    // A page that has just been loaded has nothing to lose.
    found.waiting?.postMessage("take over if alone");
    announce();
    document.addEventListener("visibilitychange", () => document.hidden || found.update().catch(() => undefined));
  } catch {
    // Plain HTTP and some private windows allow no service worker. The page then needs its host.
  }
}

export function takeRelease(): void {
  if (registration?.waiting) registration.waiting.postMessage("take over");
  else location.reload();
}

/** A page cannot go on with the workers of another release. */
function reloadOnNewRelease(workers: ServiceWorkerContainer): void {
  let hadRelease = workers.controller !== null;
  workers.addEventListener("controllerchange", () => {
    if (hadRelease) location.reload();
    hadRelease = true;
  });
}
