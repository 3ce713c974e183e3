// Keeps the controller's list of tabs equal to the browser's.

import * as link from "../link/link.js";
import { factsOf } from "./facts.js";
import { sendIcon } from "./icons.js";
import { amend, forget, notedTabIds, noteOf, onAmended, ready } from "./notes.js";

const GATHER_MS = 30;
const TABS_PER_MESSAGE = 100;

/** What the controller was last told, by key. @type {Map<string, string>} */
const told = new Map();
/** @type {Set<number>} */
const stale = new Set();
let allStale = false;
let synced = false;
/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;
/** Reports run one after another, so an older one cannot overtake a newer. */
let queue = ready;

/** @param {number} [tabId] Leave it out when tabs were added, removed or moved. */
export function reportSoon(tabId) {
  if (tabId === undefined) allStale = true;
  else stale.add(tabId);
  timer ??= setTimeout(reportNow, GATHER_MS);
}

/** Resolves once the controller has been sent all that is known. */
export function reportNow() {
  clearTimeout(timer);
  timer = undefined;
  return (queue = queue.then(report).catch(console.warn));
}

async function report() {
  const [whole, ids] = [allStale, [...stale]];
  allStale = false;
  stale.clear();
  const tabs = whole ? await everyTab() : await someTabs(ids);
  const facts = tabs.map(look);
  if (!link.isConnected()) return;
  if (synced) sendChanges(facts, whole);
  else if (whole) sendAll(facts);
  tabs.forEach(sendIcon);
}

async function everyTab() {
  const before = notedTabIds();
  const tabs = (await chrome.tabs.query({})).filter((tab) => (tab.id ?? -1) >= 0);
  const open = new Set(tabs.map((tab) => tab.id));
  before.filter((tabId) => !open.has(tabId)).forEach(forget);
  return tabs;
}

/** @param {number[]} ids */
async function someTabs(ids) {
  const tabs = await Promise.all(ids.map((tabId) => chrome.tabs.get(tabId).catch(() => null)));
  return tabs.filter((tab) => tab !== null);
}

/** @param {chrome.tabs.Tab} tab */
function look(tab) {
  const tabId = /** @type {number} */ (tab.id);
  const { loaded } = noteOf(tabId);
  if (tab.discarded && loaded) amend(tabId, { loaded: false, gone: false, seen: false, flags: {} });
  else if (!tab.discarded && !loaded && tab.status !== "unloaded") amend(tabId, { loaded: true });
  return factsOf(tab, noteOf(tabId));
}

/** @typedef {ReturnType<typeof factsOf>} Facts */

/** @param {Facts[]} facts */
function sendAll(facts) {
  synced = true;
  told.clear();
  facts.forEach((each) => told.set(each.key, JSON.stringify(each)));
  inParts(facts, (tabs, more) => link.request("tabs.sync", { tabs, more }).catch(console.warn));
}

/** @param {Facts[]} facts @param {boolean} whole */
function sendChanges(facts, whole) {
  const open = new Set(facts.map((each) => each.key));
  const removed = whole ? [...told.keys()].filter((key) => !open.has(key)) : [];
  const changed = facts.filter((each) => told.get(each.key) !== JSON.stringify(each));
  if (!changed.length && !removed.length) return;
  removed.forEach((key) => told.delete(key));
  changed.forEach((each) => told.set(each.key, JSON.stringify(each)));
  inParts(changed, (tabs, more) =>
    link.emit("tabs.changed", { tabs, removed: more ? [] : removed }),
  );
}

/** Always sends at least one part. @param {Facts[]} facts @param {(part: Facts[], more: boolean) => void} send */
function inParts(facts, send) {
  let start = 0;
  do {
    send(facts.slice(start, (start += TABS_PER_MESSAGE)), start < facts.length);
  } while (start < facts.length);
}

link.onStatus(() => (synced = false));
link.onConnected(() => {
  reportSoon();
  return reportNow();
});
onAmended(reportSoon);
reportSoon();
