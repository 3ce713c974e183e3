// Looks at the cookies and web storage of watched sites, and reports when what it finds changes.

import { emit } from "../link/link.js";
import { LATE, within } from "../waiting.js";
import { inCookies, inStorage, MAX_FINDINGS } from "./findings.js";
import { onWatchlist, watched, webOrigin } from "./watchlist.js";

/** Storage raises no event in the tab that writes it, so it has to be looked at. */
const LOOK_EVERY_MS = 3000;
const PAGE_MS = 1000;
/** They share all but sessionStorage, so the last few to be used are enough. */
const TABS_READ = 3;

/** @typedef {Record<"localStorage" | "sessionStorage", Array<[string, string]>>} Entries */

/** @type {Map<string, string>} */
const told = new Map();
/** Tabs that have yet to answer. A hung one is not asked again and again. @type {Set<number>} */
const asked = new Set();
/** @type {ReturnType<typeof setInterval> | undefined} */
let timer;

/** Runs in the page's isolated world. @param {string} origin @returns {Entries | null} */
function entriesOf(origin) {
  if (location.origin !== origin) return null;
  const likely = (/** @type {Storage} */ storage) =>
    Object.entries(storage)
      .filter(([, value]) => value.length < 100_000 && /eyJ|token/i.test(value))
      .slice(0, 200)
      .sort();
  return { localStorage: likely(localStorage), sessionStorage: likely(sessionStorage) };
}

/** @param {number} tabId @param {string} origin @returns {Promise<Entries | null>} */
async function readTab(tabId, origin) {
  if (asked.has(tabId)) return null;
  asked.add(tabId);
  const reading = chrome.scripting
    .executeScript({ target: { tabId }, func: entriesOf, args: [origin], injectImmediately: true })
    .catch(() => [])
    .finally(() => asked.delete(tabId));
  const results = await within(PAGE_MS, reading);
  return results === LATE ? null : (results[0]?.result ?? null);
}

/** @param {chrome.tabs.Tab[]} tabs @param {string} origin */
async function storageFindings(tabs, origin) {
  const awake = tabs
    .filter((tab) => !tab.discarded && !tab.frozen && tab.status !== "unloaded")
    .sort((a, b) => (b.lastAccessed ?? 0) - (a.lastAccessed ?? 0))
    .slice(0, TABS_READ);
  const answers = await Promise.all(awake.map((tab) => readTab(tab.id ?? -1, origin)));
  const read = answers.filter((each) => each !== null);
  if (!read.length) return null;
  const perTab = new Map(read.toReversed().flatMap((each) => each.sessionStorage));
  return [
    ...inStorage("localStorage", read[0].localStorage),
    ...inStorage("sessionStorage", [...perTab]),
  ].slice(0, MAX_FINDINGS);
}

/** @param {string} origin */
async function look(origin) {
  // Firefox's patterns take no port.
  const { protocol, hostname } = new URL(origin);
  const near = await chrome.tabs.query({ url: `${protocol}//${hostname}/*` });
  const tabs = near.filter((tab) => webOrigin(tab.url) === origin);
  const cookies = inCookies(await cookiesOf([origin, ...tabs.map((tab) => tab.url ?? origin)]));
  const storage = await storageFindings(tabs, origin);
  const sighting = { origin, tabs: tabs.length, cookies: cookies.slice(0, MAX_FINDINGS), storage };
  if (watched.has(origin) && told.get(origin) !== JSON.stringify(sighting)) {
    told.set(origin, JSON.stringify(sighting));
    emit("sessions.sighting", sighting);
  }
}

/** A cookie may be set for one path only. @param {string[]} urls */
async function cookiesOf(urls) {
  const few = [...new Set(urls)].slice(0, 1 + TABS_READ);
  return (await Promise.all(few.map((url) => chrome.cookies.getAll({ url }))))
    .flat()
    .filter((cookie, at, all) => all.findIndex((each) => each.name === cookie.name) === at);
}

function lookAtAll() {
  watched.forEach((origin) => look(origin).catch(console.warn));
}

onWatchlist(() => {
  told.clear();
  clearInterval(timer);
  if (watched.size) timer = setInterval(lookAtAll, LOOK_EVERY_MS);
  lookAtAll();
});
