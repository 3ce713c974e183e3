// Notices tabs whose process died. A closed port alone is no crash: we ask what became of the tab.

import { randomHex } from "../link/proofs.js";
import { onFrameClosed } from "../pages/frames.js";
import { factsOf } from "../tabs/facts.js";
import { amend, findNote, ready } from "../tabs/notes.js";
import { sleep } from "../waiting.js";
import { post } from "./outbox.js";

/** The browser may learn of the death a little after the port closes. */
const LOOK_AFTER_MS = [0, 20, 50, 150, 500];
/** Closing a tab or quitting kills the process first and removes the tab a moment later. */
const CONFIRM_MS = 80;

/** @param {chrome.tabs.Tab} tab @param {import("../tabs/notes.js").Note | undefined} note */
function lostItsProcess(tab, note) {
  return tab.status === "unloaded" && !tab.discarded && Boolean(note?.loaded) && !note?.gone;
}

/** @param {number} tabId */
async function deadTab(tabId) {
  const tab = await chrome.tabs.get(tabId).catch(() => null);
  return tab && lostItsProcess(tab, findNote(tabId)) ? tab : null;
}

/** @param {number} tabId */
async function confirm(tabId) {
  const detectedAt = new Date().toISOString();
  await sleep(CONFIRM_MS);
  const tab = await deadTab(tabId);
  const note = findNote(tabId);
  if (!tab || !note || note.gone) return;
  amend(tabId, { gone: true });
  const { key, url, title } = factsOf(tab, note);
  await post({ id: randomHex(16), key, url, title, detected_at: detectedAt });
}

onFrameClosed(async ({ tabId, frameId }) => {
  if (frameId !== 0) return;
  for (const ms of LOOK_AFTER_MS) {
    await sleep(ms);
    if (await deadTab(tabId)) return confirm(tabId);
  }
});

chrome.tabs.onUpdated.addListener(async (tabId, { status }) => {
  await ready;
  if (status === "loading" && findNote(tabId)?.gone) amend(tabId, { gone: false });
});

// A tab may have died while the worker was stopped.
ready.then(async () => {
  for (const tab of await chrome.tabs.query({})) {
    if (tab.id !== undefined && lostItsProcess(tab, findNote(tab.id))) confirm(tab.id);
  }
});
