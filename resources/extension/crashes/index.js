// Watches tabs for crashes and hangs.

import { isFirefox } from "../link/identity.js";
import * as link from "../link/link.js";
import { ready, tabIdOf } from "../tabs/notes.js";
import "./pulse.js";

// Chromium would queue the reload behind the script that hangs; a discard ends that process.
link.on("crashes.reload_hung", async ({ key }) => {
  await ready;
  const tabId = tabIdOf(key);
  if (tabId === undefined) throw new Error("The tab has been closed.");
  const replacement = isFirefox ? null : await chrome.tabs.discard(tabId);
  await chrome.tabs.reload(replacement?.id ?? tabId);
});
