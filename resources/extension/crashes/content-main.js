// Runs in the page's own world, the only place from which its dialogs and errors can be seen.
// It keeps nothing and trusts nothing: crashes/content.js hears it, and sets the limits.

(() => {
  const INSTALLED = Symbol.for("tabwarden.crashes");
  if (INSTALLED in window) return;
  Object.defineProperty(window, INSTALLED, { value: true });

  const dispatch = window.dispatchEvent.bind(window);
  const Message = CustomEvent;

  /** @param {string} name @param {string} detail Only a string reaches other worlds as it is. */
  function tell(name, detail) {
    dispatch(new Message(`tabwarden:${name}`, { detail }));
  }

  // A dialog stops the main thread just as a hang does, so it is announced before it opens.
  for (const name of /** @type {const} */ (["alert", "confirm", "prompt", "print"])) {
    /** @type {any} */ (window)[name] = new Proxy(window[name], {
      apply(show, self, parameters) {
        tell("dialog", "open");
        try {
          return Reflect.apply(show, self, parameters);
        } finally {
          tell("dialog", "closed");
        }
      },
    });
  }

  if (window !== top) return;

  addEventListener("error", ({ message, filename, lineno }) => {
    if (message) tell("error", filename ? `${message} (${filename}:${lineno})` : message);
  });

  addEventListener("unhandledrejection", ({ reason }) => {
    const known = reason instanceof Error || typeof reason === "string";
    tell("error", `Unhandled rejection${known ? `: ${reason}` : ""}`);
  });
})();
