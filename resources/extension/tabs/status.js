// Shows the state of the link on the toolbar button and in the popup.

import * as link from "../link/link.js";

/** @param {link.Status} status */
function show(status) {
  chrome.action.setBadgeText({ text: status.state === "connected" ? "" : "!" });
  chrome.storage.session.set({ status });
}

link.onStatus(show);
show(link.status());
