// Runs first in every frame, and gives the other content scripts their line to the background.

/**
 * @typedef {object} Page
 * @property {(name: string, start: () => void) => void} once Start a part, unless injected before.
 * @property {(type: string, data?: unknown) => void} send Tell the background.
 * @property {(type: string, handler: (data: any) => unknown) => void} on Answer the background.
 * @property {(listener: () => void) => void} onConnect The background may know nothing of us yet.
 */

/** @type {Page} */
// eslint-disable-next-line no-var -- a second injection must be able to declare it again
var tabwarden;

tabwarden ??= (() => {
  const RECONNECT_MS = 250;
  const started = new Set();
  /** @type {Map<string, (data: any) => unknown>} */
  const handlers = new Map();
  /** @type {Array<() => void>} */
  const whenConnected = [];
  /** @type {chrome.runtime.Port | null} */
  let port = null;

  function connect() {
    // With no id, the extension was reloaded or removed, and a fresh copy of us takes over.
    if (port || !chrome.runtime?.id) return;
    const opened = (port = chrome.runtime.connect({ name: "page" }));
    opened.onDisconnect.addListener(() => {
      void chrome.runtime.lastError;
      if (port === opened) port = null;
      setTimeout(connect, RECONNECT_MS);
    });
    whenConnected.forEach((listener) => listener());
  }

  chrome.runtime.onMessage.addListener(({ type, data }, _sender, respond) => {
    const handler = handlers.get(type);
    if (!handler) return false;
    Promise.resolve(handler(data)).then((result) => respond(result ?? null));
    return true;
  });

  // Entering the back/forward cache closes the port without telling this end.
  addEventListener("pageshow", (event) => {
    if (!event.isTrusted || !event.persisted || !(port || window === top)) return;
    port?.disconnect();
    port = null;
    connect();
  });

  // The top frame's port is how a crash is seen. Other frames connect only when they have news.
  if (window === top) {
    if ("prerendering" in document && document.prerendering) {
      document.addEventListener("prerenderingchange", connect, { once: true });
    } else connect();
  }

  return {
    once(name, start) {
      if (!started.has(name)) start();
      started.add(name);
    },
    send(type, data) {
      connect();
      try {
        port?.postMessage({ type, data });
      } catch {
        port = null;
      }
    },
    on: (type, handler) => void handlers.set(type, handler),
    onConnect: (listener) => void whenConnected.push(listener),
  };
})();
