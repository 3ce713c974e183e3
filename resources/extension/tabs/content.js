// Tells the background when the user is at work in this frame, and when it holds unsaved input.

tabwarden.once("tabs", () => {
  const ACTIVITY_MS = 1000;
  const RECHECK_MS = 2000;
  const LISTEN = { capture: true, passive: true };

  /** @type {Set<Element>} */
  const edited = new Set();
  let told = "";
  let usedAt = -Infinity;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let recheck;

  /** @param {Element} field */
  function holdsInput(field) {
    const text = "value" in field ? String(field.value) : (field.textContent ?? "");
    return field.isConnected && text.trim() !== "";
  }

  function flags() {
    edited.forEach((field) => holdsInput(field) || edited.delete(field));
    return edited.size ? ["unsaved_input"] : [];
  }

  function tell() {
    const held = flags();
    if (held.join() !== told) {
      told = held.join();
      tabwarden.send("flags", held);
    }
    // A script that clears or removes a field fires no event.
    clearTimeout(recheck);
    if (held.length) recheck = setTimeout(tell, RECHECK_MS);
  }

  addEventListener(
    "input",
    (event) => {
      const [field] = event.composedPath();
      if (event.isTrusted && field instanceof Element) edited.add(field);
      tell();
    },
    LISTEN,
  );

  for (const type of ["keydown", "pointerdown", "wheel"]) {
    addEventListener(
      type,
      (event) => {
        if (!event.isTrusted || event.timeStamp - usedAt < ACTIVITY_MS) return;
        usedAt = event.timeStamp;
        tabwarden.send("used");
      },
      LISTEN,
    );
  }

  if (document.readyState === "loading") {
    if (window === top) tabwarden.send("used");
  } else {
    // We came late, so anything that differs from what the page was served with may be typed.
    for (const field of document.querySelectorAll("textarea, input")) {
      const { value, defaultValue, type } = /** @type {HTMLInputElement} */ (field);
      if (value !== defaultValue && !["checkbox", "radio", "range", "color"].includes(type))
        edited.add(field);
    }
    tell();
  }

  tabwarden.on("flags", flags);
  tabwarden.onConnect(() => told && tabwarden.send("flags", flags()));
});
