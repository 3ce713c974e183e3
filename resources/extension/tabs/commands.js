// Carries out the controller's commands. Each answers with the reasons why not, if any.

import * as link from "../link/link.js";
import { askPage } from "../pages/frames.js";
import { LATE, sleep, within } from "../waiting.js";
import { factsOf } from "./facts.js";
import { noteOf, ready, tabIdOf } from "./notes.js";
import { reportNow, reportSoon } from "./report.js";
import { setFlags } from "./watch.js";

const PAGE_ANSWER_MS = 3000;
const LOAD_MS = 3000;

/** @typedef {chrome.tabs.Tab & {id: number}} Tab */

/** @param {string | null} key @returns {Promise<Tab | null>} */
async function tabByKey(key) {
  await ready;
  const tabId = tabIdOf(key ?? "");
  return tabId === undefined
    ? null
    : /** @type {Promise<Tab>} */ (chrome.tabs.get(tabId)).catch(() => null);
}

/**
 * The controller hears what changed before it hears the answer.
 * @param {string} method
 * @param {(tab: Tab, params: any) => Promise<string[] | void>} act
 */
function command(method, act) {
  link.on(method, async (params) => {
    const tab = await tabByKey(params.key);
    const reasons = tab ? await act(tab, params) : ["closed"];
    reportSoon(tabIdOf(params.key));
    await reportNow();
    return { reasons: reasons ?? [] };
  });
}

/** Ask the frames for their flags as of now. @param {Tab} tab @returns {Promise<boolean>} whether all answered */
async function refreshFlags(tab) {
  if (tab.frozen) return true;
  const frameIds = new Set([0, ...Object.keys(noteOf(tab.id).flags).map(Number)]);
  const answers = [...frameIds].map(async (frameId) => {
    const frame = { tabId: tab.id, frameId };
    const flags = await askPage(frame, "flags", null, PAGE_ANSWER_MS);
    if (flags !== LATE) setFlags(frame, flags ?? []);
    return flags !== LATE;
  });
  return (await Promise.all(answers)).every(Boolean);
}

command("tabs.suspend", async (tab, { key, unless, url, used_at: usedAt }) => {
  if (!(await refreshFlags(tab)) && unless.includes("hung")) return ["hung"];
  const latest = await tabByKey(key);
  if (!latest) return ["closed"];
  const facts = factsOf(latest, noteOf(latest.id));
  const reasons = facts.flags.filter((flag) => unless.includes(flag));
  if (facts.unloaded) return ["already_suspended"];
  if (reasons.length) return reasons;
  // Discarding a tab whose first page has not arrived would leave it with no address at all.
  if (!latest.url || facts.url !== url || (usedAt !== null && facts.used_at !== usedAt))
    return ["just_used"];
  const replacement = await chrome.tabs.discard(latest.id);
  // Firefox can resolve without having discarded.
  return (await chrome.tabs.get(replacement?.id ?? latest.id)).discarded ? [] : ["refused"];
});

command("tabs.restore", async (tab, { key }) => {
  const facts = factsOf(tab, noteOf(tab.id));
  if (!facts.unloaded && !facts.process_gone) return ["not_suspended"];
  await chrome.tabs.reload(tab.id);
  // Waiting for the load paces "Restore all".
  for (let waited = 0; waited < LOAD_MS; waited += 50) {
    await sleep(50);
    const now = await tabByKey(key);
    if (!now || (now.status === "complete" && !now.discarded)) break;
  }
  return [];
});

command("tabs.focus", async (tab) => {
  await chrome.tabs.update(tab.id, { active: true });
  await chrome.windows.update(tab.windowId, { focused: true });
});

command("tabs.close", async (tab) => {
  // A page that warns on leaving holds this up until the user answers it.
  const closed = await within(PAGE_ANSWER_MS, chrome.tabs.remove(tab.id));
  reportSoon();
  return closed === LATE ? ["unsaved_input"] : [];
});

link.on("tabs.open", async (/** @type {{urls: string[], in_place_of: string | null}} */ params) => {
  const replaced = await tabByKey(params.in_place_of);
  for (const [at, url] of (params.urls.length ? params.urls : [undefined]).entries()) {
    await chrome.tabs.create({ url, active: at === 0, windowId: replaced?.windowId });
  }
  if (replaced) await chrome.tabs.remove(replaced.id);
  reportSoon();
  await reportNow();
});
