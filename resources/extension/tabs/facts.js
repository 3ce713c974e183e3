// A tab as the controller is told of it.

const MAX_URL = 65_536;
const MAX_TITLE = 1024;

/** @param {string | undefined} url */
export function isWebPage(url) {
  return /^https?:\/\//.test(url ?? "");
}

/** @param {chrome.tabs.Tab} tab @param {import("./notes.js").Note} note */
export function factsOf(tab, note) {
  return {
    key: note.key,
    url: (tab.url || tab.pendingUrl || "").slice(0, MAX_URL),
    title: (tab.title ?? "").slice(0, MAX_TITLE),
    window_id: tab.windowId,
    index: tab.index,
    unloaded: Boolean(tab.discarded) || (tab.status === "unloaded" && !note.loaded),
    process_gone: Boolean(note.gone) && !tab.discarded,
    flags: flagsOf(tab, note),
    used_at: note.usedAt,
  };
}

/** @param {chrome.tabs.Tab} tab @param {import("./notes.js").Note} note */
function flagsOf(tab, note) {
  const holds = {
    active: tab.active,
    pinned: tab.pinned,
    audio: tab.audible,
    ours: note.ours,
    // It was frozen before we could look inside, and we never wake a frozen tab.
    unchecked: tab.frozen && !note.seen,
  };
  const fromBrowser = Object.entries(holds).flatMap(([flag, value]) => (value ? [flag] : []));
  return [...new Set([...fromBrowser, ...Object.values(note.flags).flat()])];
}
