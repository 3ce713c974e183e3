// The page SDK's way in. It only carries messages: the background learns the origin from the browser.
//
// They travel as DOM events, which no frame of another origin can send or hear, and as JSON text,
// which is all that Firefox lets a page read from a content script's event.

tabwarden.once("sessions", () => {
  const RECONNECT_MS = 250;
  // Held to these here, a flood costs only the page's own process, not the worker all tabs share.
  const MAX_CALL_LENGTH = 50_000;
  const CALLS_AT_ONCE = 100;
  const CALLS_A_SECOND = 50;

  let allowance = CALLS_AT_ONCE;
  let countedAt = performance.now();

  /** @type {chrome.runtime.Port | null} */
  let port = null;

  /** @param {object} message */
  function tell(message) {
    dispatchEvent(new CustomEvent("tabwarden-message", { detail: JSON.stringify(message) }));
  }

  /** The SDK then asks for the session again, and so catches up. */
  function reset() {
    port?.disconnect();
    port = null;
    tell({ reset: true });
  }

  /** A port of its own belongs to one document, so no answer can reach the frame's next one. */
  function connect() {
    const opened = chrome.runtime.connect({ name: "sessions" });
    opened.onMessage.addListener(tell);
    opened.onDisconnect.addListener(() => {
      void chrome.runtime.lastError;
      if (port !== opened) return;
      port = null;
      setTimeout(() => tell({ reset: true }), RECONNECT_MS);
    });
    return opened;
  }

  /** @param {string} call */
  function send(call) {
    // Until it is shown, a prerendered page counts as a frame of the page that links to it.
    if ("prerendering" in document && document.prerendering) {
      document.addEventListener("prerenderingchange", () => send(call), { once: true });
    } else (port ??= connect()).postMessage(call);
  }

  /** @param {string} call @returns {{code: string, message: string} | null} */
  function refusalOf(call) {
    if (call.length > MAX_CALL_LENGTH)
      return { code: "invalid", message: "The call is too large." };
    const now = performance.now();
    allowance = Math.min(CALLS_AT_ONCE, allowance + ((now - countedAt) * CALLS_A_SECOND) / 1000);
    countedAt = now;
    if (allowance < 1) return { code: "unavailable", message: "Too many calls at once." };
    allowance -= 1;
    return null;
  }

  /** @param {string} call */
  function idOf(call) {
    try {
      return JSON.parse(call).id;
    } catch {
      return null;
    }
  }

  addEventListener("tabwarden-call", (event) => {
    // With no id, the extension was reloaded or removed.
    if (!chrome.runtime?.id) return;
    // This is how the SDK knows, with no waiting, that we are here.
    event.preventDefault();
    const call = /** @type {CustomEvent} */ (event).detail;
    if (typeof call !== "string") return;
    const error = refusalOf(call);
    if (error) queueMicrotask(() => tell({ id: idOf(call), error }));
    else send(call);
  });

  // Entering the back/forward cache closes the port without telling this end.
  addEventListener("pageshow", (event) => event.isTrusted && event.persisted && port && reset());
  if (document.readyState !== "loading") reset();
});
