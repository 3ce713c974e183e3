// Follows what happens to tabs, in the browser and inside their pages.

import { onFrameClosed, onFrameOpened, onPage } from "../pages/frames.js";
import { amend, findNote, move, noteOf, ready } from "./notes.js";
import { reportSoon } from "./report.js";

/** @param {number} tabId */
function used(tabId) {
  amend(tabId, { usedAt: Date.now() });
}

/** @param {{tabId: number, frameId: number}} frame @param {string[]} held */
export function setFlags({ tabId, frameId }, held) {
  const flags = { ...noteOf(tabId).flags, [frameId]: held };
  if (!held.length) delete flags[frameId];
  amend(tabId, { flags });
}

/** The tab in front of each window, so that its timer starts when the user leaves it. */
const inFront = new Map();
const frontsKnown = Promise.all([chrome.tabs.query({ active: true }), ready]).then(([tabs]) => {
  tabs.forEach((tab) => inFront.set(tab.windowId, tab.id));
});

chrome.tabs.onActivated.addListener(async ({ tabId, windowId }) => {
  await frontsKnown;
  if (findNote(inFront.get(windowId))) used(inFront.get(windowId));
  inFront.set(windowId, tabId);
  used(tabId);
  reportSoon();
});

chrome.tabs.onUpdated.addListener(async (tabId, change) => {
  await ready;
  if (change.url || change.discarded === false) used(tabId);
  reportSoon(tabId);
});

chrome.tabs.onReplaced.addListener(async (added, removed) => {
  await ready;
  move(removed, added);
  reportSoon();
});

chrome.windows.onRemoved.addListener((windowId) => inFront.delete(windowId));
for (const event of [
  chrome.tabs.onCreated,
  chrome.tabs.onRemoved,
  chrome.tabs.onMoved,
  chrome.tabs.onAttached,
]) {
  event.addListener(() => reportSoon());
}

onFrameOpened(({ tabId, frameId }) => frameId === 0 && amend(tabId, { seen: true, loaded: true }));
onFrameClosed((frame) => findNote(frame.tabId)?.flags[frame.frameId] && setFlags(frame, []));
onPage("used", ({ tabId }) => used(tabId));
onPage("flags", setFlags);
