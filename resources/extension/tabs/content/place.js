// The user's place in this frame: how far it is scrolled, what was typed, where its players are.

/* exported watchPlace */

/** @typedef {{locator: Locator | null, left: number, top: number}} Scroll */
/** @typedef {{scrolls: Scroll[], drafts: Draft[], positions: Position[]}} Place */

/** @param {FieldTools} fields @param {LocatorTools} locators @param {Edits} edits @param {Media} media @param {Listen} listen @param {() => void} changed */
function watchPlace(fields, locators, edits, media, listen, changed) {
  const MAX_SCROLLERS = 8;
  const RETRY_MS = 250;
  /** A page that insists on its own value wins in the end. */
  const MAX_WRITES = 5;
  /** Pages that build themselves get this long to grow what we are looking for. */
  const PATIENCE_MS = 15_000;

  /** The most recently scrolled come last. @type {Set<Element>} */
  const scrollers = new Set();
  /** What has not been put back yet. It stays part of the place. @type {Place} */
  const owed = { scrolls: [], drafts: [], positions: [] };

  /** Drafts that are back, while the page may yet fill their fields from its server. @type {Map<Draft, {field: Field, gist: string, times: number}>} */
  const placed = new Map();
  for (const type of ["keydown", "pointerdown"]) listen(type, () => placed.clear());

  listen("scroll", ({ target }) => {
    if (target instanceof Element) {
      scrollers.delete(target);
      scrollers.add(target);
      if (scrollers.size > MAX_SCROLLERS) scrollers.delete([...scrollers][0]);
    }
    changed();
  });

  for (const type of ["wheel", "keydown", "pointerdown"]) listen(type, () => (owed.scrolls = []));

  // A reply box often exists only once the user has opened it again.
  listen("focusin", () => owed.drafts.length && restoreDrafts(true));

  /** @param {Scroll} scroll */
  function scrollBack({ locator, left, top }) {
    const box = locator ? locators.find(locator) : document.scrollingElement;
    box?.scrollTo({ left, top, behavior: "instant" });
    return box && Math.abs(box.scrollTop - top) + Math.abs(box.scrollLeft - left) < 2;
  }

  /** @param {boolean} forGood */
  function restoreDrafts(forGood) {
    owed.drafts = owed.drafts.filter((draft) => !putBack(draft, 1) || !forGood);
  }

  /** @param {Draft} draft @param {number} times */
  function putBack(draft, times) {
    const field = edits.restore(draft);
    if (field) placed.set(draft, { field, gist: fields.gist(field), times });
    return field;
  }

  function defendDrafts() {
    for (const [draft, { field, gist, times }] of placed) {
      const overwritten = !field.isConnected || fields.gist(field) !== gist;
      if (overwritten && times < MAX_WRITES) putBack(draft, times + 1);
    }
  }

  /** Until the page has loaded, its scripts may undo what we do. @param {number} deadline */
  function restoreRest(deadline) {
    const loaded = document.readyState === "complete";
    if (document.readyState !== "loading") {
      defendDrafts();
      restoreDrafts(loaded);
      owed.positions = owed.positions.filter((position) => !media.restore(position));
      owed.scrolls = owed.scrolls.filter((scroll) => !scrollBack(scroll) || !loaded);
    }
    if (!Object.values(owed).flat().length && !placed.size) return;
    if (performance.now() < deadline) setTimeout(restoreRest, RETRY_MS, deadline);
    // Many pages build nothing until they are first looked at.
    else if (document.hidden)
      document.addEventListener("visibilitychange", beginRestoring, { once: true });
    else {
      Object.assign(owed, { scrolls: [], positions: [] });
      placed.clear();
    }
  }

  const beginRestoring = () => restoreRest(performance.now() + PATIENCE_MS);

  /** @returns {Scroll[]} */
  function scrolls() {
    const boxes = [...scrollers].filter((box) => box.isConnected);
    return [
      { locator: null, left: scrollX, top: scrollY },
      ...boxes.map((box) => ({
        locator: locators.locate(box),
        left: box.scrollLeft,
        top: box.scrollTop,
      })),
    ].filter(({ left, top }) => left || top);
  }

  return {
    /** @returns {Place | null} */
    now() {
      const place = {
        scrolls: owed.scrolls.length ? owed.scrolls : scrolls(),
        drafts: [...owed.drafts, ...edits.drafts()],
        positions: [...owed.positions, ...media.positions()],
      };
      return Object.values(place).flat().length ? place : null;
    },

    /** @param {Place} place */
    restore(place) {
      Object.assign(owed, place);
      beginRestoring();
      changed();
    },
  };
}
