// Gives content scripts to the tabs that were open before the extension was.

import { isWebPage } from "../tabs/facts.js";
import { noteOf, ready } from "../tabs/notes.js";

/** In a frozen tab this waits, without waking it, until the tab thaws. @param {number} tabId */
export async function inject(tabId) {
  for (const { js, all_frames: allFrames, world } of /** @type {any[]} */ (
    chrome.runtime.getManifest().content_scripts
  )) {
    const injection = { target: { tabId, allFrames }, files: js, world, injectImmediately: true };
    // Error pages and the browser's add-on store refuse.
    await chrome.scripting.executeScript(injection).catch(() => {});
  }
}

ready.then(async () => {
  for (const { id, url, discarded, status } of await chrome.tabs.query({})) {
    if (id === undefined || discarded || status === "unloaded" || !isWebPage(url)) continue;
    if (!noteOf(id).seen) inject(id);
  }
});
