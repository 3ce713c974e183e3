// Keeps each crash in the extension's storage until the controller acknowledges it.

import * as link from "../link/link.js";
import { reportNow } from "../tabs/report.js";

const PREFIX = "crash:";
const MAX_KEPT = 500;

/** @typedef {{id: string, key: string, url: string, title: string, detected_at: string}} Crash */

/** @param {Crash} crash */
export async function post(crash) {
  const stored = chrome.storage.local.set({ [PREFIX + crash.id]: crash });
  if (await deliver(crash, stored)) return;
  const oldest = (await waiting()).slice(0, -MAX_KEPT);
  await chrome.storage.local.remove(oldest.map(({ id }) => PREFIX + id));
}

/** @param {Crash} crash @param {Promise<void>} [stored] */
async function deliver(crash, stored) {
  await reportNow();
  const acknowledged = await link.request("crashes.report", crash).then(
    () => true,
    () => false,
  );
  await stored;
  if (acknowledged) await chrome.storage.local.remove(PREFIX + crash.id);
  return acknowledged;
}

/** Oldest first. */
async function waiting() {
  const stored = Object.entries(await chrome.storage.local.get(null));
  const crashes = stored
    .filter(([name]) => name.startsWith(PREFIX))
    .map(([, crash]) => /** @type {Crash} */ (crash));
  return crashes.sort((a, b) => a.detected_at.localeCompare(b.detected_at));
}

link.onConnected(async () => {
  for (const crash of await waiting()) await deliver(crash);
});
