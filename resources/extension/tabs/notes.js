// What we know of each tab beyond what the browser says. It outlives the worker, not the browser.

import { randomHex } from "../link/proofs.js";

/**
 * @typedef {object} Note
 * @property {string} key Our name for the tab. Unlike the browser's id, it survives a discard.
 * @property {number} usedAt
 * @property {Record<number, string[]>} flags What each frame last said holds.
 * @property {boolean} [seen] A content script has reported in from the present page.
 * @property {boolean} [loaded] It had a process, so being without one is news.
 * @property {boolean} [gone] Its process died, and it has not been loaded since.
 * @property {boolean} [ours] We opened it for our own work.
 */

const PREFIX = "tab:";

/** @type {Map<number, Note>} */
const notes = new Map();
/** @type {Array<(tabId: number) => void>} */
const whenChanged = [];

/** Await this before touching a note. */
export const ready = chrome.storage.session.get(null).then((stored) => {
  for (const [name, note] of Object.entries(stored)) {
    if (name.startsWith(PREFIX))
      notes.set(Number(name.slice(PREFIX.length)), /** @type {Note} */ (note));
  }
});

/** Made if there is none. @param {number} tabId @returns {Readonly<Note>} */
export function noteOf(tabId) {
  return notes.get(tabId) ?? save(tabId, { key: randomHex(12), usedAt: Date.now(), flags: {} });
}

/** @param {number} tabId @returns {Readonly<Note> | undefined} */
export function findNote(tabId) {
  return notes.get(tabId);
}

/** Change a note, and have the tab reported. @param {number} tabId @param {Partial<Note>} changes */
export function amend(tabId, changes) {
  save(tabId, { ...noteOf(tabId), ...changes });
  whenChanged.forEach((listener) => listener(tabId));
}

/** @param {(tabId: number) => void} listener */
export function onAmended(listener) {
  whenChanged.push(listener);
}

/** @param {string} key @returns {number | undefined} */
export function tabIdOf(key) {
  for (const [tabId, note] of notes) if (note.key === key) return tabId;
  return undefined;
}

export function notedTabIds() {
  return [...notes.keys()];
}

/** @param {number} tabId */
export function forget(tabId) {
  notes.delete(tabId);
  chrome.storage.session.remove(PREFIX + tabId);
}

/** Chromium gives a discarded tab a new id. @param {number} from @param {number} to */
export function move(from, to) {
  const note = notes.get(from);
  if (!note || from === to) return;
  forget(from);
  save(to, note);
}

/** @param {number} tabId @param {Note} note */
function save(tabId, note) {
  notes.set(tabId, note);
  chrome.storage.session.set({ [PREFIX + tabId]: note });
  return note;
}
