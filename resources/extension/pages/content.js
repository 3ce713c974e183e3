// The first of the content scripts. It gives the others their lines to the background and to the
// page's own world. The top frame has them from its start, and other frames once one is used.

/** Hears trusted events before the page does. @typedef {(type: string, listener: (event: any) => unknown) => void} Listen */
/**
 * @typedef {object} Page
 * @property {boolean} late The page was open before the extension was installed or updated.
 * @property {(name: string, start: () => void) => void} once Start a part, unless injected before.
 * @property {Listen} listen
 * @property {(type: string, data?: unknown) => void} send Tell the background.
 * @property {(type: string, handler: (data: any) => unknown) => void} on Answer the background.
 * @property {(start: () => unknown) => void} onUnknown A word has come that nothing hears. This may yet add its handler.
 * @property {(listener: () => void) => void} onConnect The background may know nothing of us yet.
 * @property {(topic: string, data?: unknown, about?: Node) => void} tellMain Tell the page's world. It has acted when this returns.
 * @property {(topic: string, handler: (data: any, about: EventTarget | null) => unknown) => void} onMain Hear the page's world, which a page can make say anything.
 * @property {(topic: string, handler: () => unknown) => void} onFrames In the top frame, hear `tellTop`.
 * @property {() => boolean} greet Open the line to the page's world. False if nobody is there.
 * @property {(listener: () => void) => void} onUnanswered Nobody was.
 */

/** @type {Page} */
// eslint-disable-next-line no-var -- a second injection must be able to declare it again
var tabwarden;

tabwarden ??= (() => {
  const RECONNECT_MS = 250;
  const started = new Set();
  /** @type {Map<string, (data: any) => unknown>} */
  const handlers = new Map();
  /** @type {Map<string, (data: any, about: EventTarget | null) => unknown>} */
  const mainHandlers = new Map();
  /** By the whole text of the message. @type {Map<unknown, () => unknown>} */
  const frameHandlers = new Map();
  /** @type {Array<() => void>} */
  const whenConnected = [];
  /** @type {Array<() => void>} */
  const whenUnanswered = [];
  /** @type {Array<() => unknown>} */
  const whenUnknown = [];
  /** By the type of event. @type {Map<string, Array<(event: any) => unknown>>} */
  const listeners = new Map();
  const channel = crypto.getRandomValues(new Uint32Array(3)).join("");
  /** @type {chrome.runtime.Port | null} */
  let port = null;
  /** @type {EventTarget | null} */
  let detached = null;
  /** @type {Document | null} */
  let greeted = null;

  /** One that is added meanwhile hears it too. @param {Event} event */
  function dispatch(event) {
    for (const listener of listeners.get(event.type) ?? []) {
      try {
        listener(event);
      } catch (error) {
        console.error(error);
      }
    }
  }

  /** @param {string} type */
  const attach = (type) =>
    addEventListener(type, dispatch, { capture: true, passive: type === "wheel" });

  /** All of a type share the first one's place ahead of the page's own. @type {Listen} */
  function hear(type, listener) {
    if (listeners.get(type)?.push(listener)) return;
    listeners.set(type, [listener]);
    attach(type);
  }
  // `document.open()`, with which editors fill their frames, drops every listener.
  new MutationObserver(() => listeners.forEach((_, type) => attach(type))).observe(document, {
    childList: true,
  });

  /** @template T @param {Map<string, T>} known @param {string} name */
  function handlerIn(known, name) {
    if (!known.has(name)) whenUnknown.splice(0).forEach((start) => start());
    return known.get(name);
  }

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

  /** @type {Page["send"]} */
  function send(type, data) {
    // Until it is shown, a prerendered page counts as a frame of the page that links to it.
    if (/** @type {any} */ (document).prerendering)
      return document.addEventListener("prerenderingchange", () => send(type, data));
    connect();
    try {
      port?.postMessage({ type, data });
    } catch {
      port = null;
    }
  }

  function greet() {
    // A frame can keep its window for its next document, whose scripts want a greeting of their own.
    if (greeted === document) return true;
    const hello = new CustomEvent("tabwarden-hello", { detail: channel, cancelable: true });
    if (!dispatchEvent(hello)) greeted = document;
    else whenUnanswered.splice(0).forEach((listener) => listener());
    return greeted === document;
  }

  chrome.runtime.onMessage.addListener(({ type, data }, _sender, respond) => {
    const handler = handlerIn(handlers, type);
    if (!handler) return false;
    Promise.resolve(handler(data)).then((result) => respond(result ?? null));
    return true;
  });

  hear(`${channel}-about`, ({ relatedTarget }) => (detached = relatedTarget));
  hear(channel, (event) => {
    const [topic, data] = JSON.parse(event.detail);
    const about = detached ?? event.composedPath()[0];
    detached = null;
    handlerIn(mainHandlers, topic)?.(data, about);
  });

  // Entering the back/forward cache closes the port without telling this end.
  hear("pageshow", (event) => {
    if (!event.isTrusted || !event.persisted || !(port || window === top)) return;
    port?.disconnect();
    port = null;
    connect();
  });

  if (window === top) {
    // The top frame's port is how a crash is seen. Other frames connect only when they have news.
    if (/** @type {any} */ (document).prerendering)
      document.addEventListener("prerenderingchange", connect, { once: true });
    else connect();
    hear("message", (event) => {
      const handler = frameHandlers.get(event.data);
      if (!handler || !chrome.runtime?.id) return;
      event.stopImmediatePropagation();
      handler();
    });
  }

  /** @type {Page} */
  const page = {
    late: "injectedLate" in globalThis,
    ...{ send, greet },
    once(name, start) {
      if (!started.has(name)) start();
      started.add(name);
    },
    listen: (type, listener) => hear(type, (event) => event.isTrusted && listener(event)),
    on: (type, handler) => void handlers.set(type, handler),
    onUnknown: (start) => void whenUnknown.push(start),
    onConnect: (listener) => void whenConnected.push(listener),
    onUnanswered: (listener) => void whenUnanswered.push(listener),
    tellMain(topic, data, about) {
      const detail = JSON.stringify([topic, data]);
      (about ?? window).dispatchEvent(
        new CustomEvent(`${channel}-main`, { detail, composed: true }),
      );
    },
    onMain: (topic, handler) => void mainHandlers.set(topic, handler),
    onFrames: (topic, handler) => void frameHandlers.set(`{"tabwarden":"${topic}"}`, handler),
  };
  return page;
})();
