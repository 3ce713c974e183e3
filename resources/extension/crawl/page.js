// These functions are sent into the page as text, so each must stand alone.

/**
 * How far the page has got.
 * @param {string[]} selectors
 * @param {boolean} scrolls Whether to go to the end, where more may load.
 */
export function glance(selectors, scrolls) {
  let badSelector = "";
  const missing = selectors.filter((selector) => {
    try {
      return !document.querySelector(selector);
    } catch {
      badSelector = selector;
      return true;
    }
  });
  if (scrolls) {
    scrollTo(0, document.documentElement.scrollHeight);
    // A hidden tab draws no frames, so the browser sends no event of its own.
    document.dispatchEvent(new Event("scroll", { bubbles: true }));
  }
  const main = document.querySelector("main, [role=main]") ?? document.body;
  const text = main instanceof HTMLElement ? main.innerText.trim() : "";
  const elements = [...document.querySelectorAll("*")];
  const hasMore = elements.some((each) => each.shadowRoot) || main?.querySelector("img");
  return {
    isParsed: location.protocol.startsWith("http") && document.readyState !== "loading",
    isBlank: !hasMore && /^\W*((loading|please wait)\b.{0,40})?$/i.test(text),
    signature: `${location.href} ${elements.length} ${text.length}`,
    missing,
    badSelector,
  };
}

/**
 * The page as HTML, without scripts and with its shadow trees laid flat.
 * @param {number} mostCharacters
 */
export function snapshot(mostCharacters) {
  const inert = document.implementation.createHTMLDocument();

  /** @param {Node} node @returns {Node} */
  const flattened = (node) => {
    const copy = inert.importNode(node, false);
    const assigned = node instanceof HTMLSlotElement ? node.assignedNodes() : [];
    const parent = (node instanceof Element && node.shadowRoot) || node;
    for (const child of assigned.length ? assigned : parent.childNodes) {
      if (!/^(script|style)$/i.test(child.nodeName)) copy.appendChild(flattened(child));
    }
    return copy;
  };

  const html = `<!doctype html>${/** @type {Element} */ (flattened(document.documentElement)).outerHTML}`;
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (
    performance.getEntriesByType("navigation")
  );
  return {
    url: location.href,
    status: navigation?.responseStatus ?? 0,
    html: html.length > mostCharacters ? null : html,
  };
}
