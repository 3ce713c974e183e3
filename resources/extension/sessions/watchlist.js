// The origins whose sign-in the user has asked us to watch. No other site is looked at.

import { on, onStatus } from "../link/link.js";

/** @type {Set<string>} */
export const watched = new Set();
/** @type {Array<() => void>} */
const whenChanged = [];

/** @param {() => void} listener */
export function onWatchlist(listener) {
  whenChanged.push(listener);
}

/** Empty for anything but a web address. @param {string | undefined} url */
export function webOrigin(url) {
  return url && /^https?:/.test(url) && URL.canParse(url) ? new URL(url).origin : "";
}

/** @param {string[]} origins */
function replace(origins) {
  watched.clear();
  origins.forEach((origin) => watched.add(origin));
  whenChanged.forEach((listener) => listener());
}

on("sessions.watch", ({ origins }) => replace(origins));
onStatus(({ state }) => state === "connected" || replace([]));
