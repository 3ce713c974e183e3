// Tells the controller which tab of a watched site sent which refresh token, by its digest.

import { emit } from "../link/link.js";
import { randomHex } from "../link/proofs.js";
import { refreshTokenIn } from "./findings.js";
import { onWatchlist, watched, webOrigin } from "./watchlist.js";

/** @typedef {{method: string, url: string, tabId: number, initiator?: string, originUrl?: string}} Sent */

/** @type {chrome.webRequest.RequestFilter} */
const FETCHES = { urls: ["http://*/*", "https://*/*"], types: ["xmlhttprequest"] };
/** It never leaves the browser, so not even a short token can be guessed from its digest. */
const salt = randomHex(16);

/** Chromium names the sender `initiator`, and Firefox `originUrl`. @param {Sent} sent */
function watchedSender({ method, tabId, initiator, originUrl }) {
  const origin = webOrigin(initiator ?? originUrl);
  return method === "POST" && tabId >= 0 && watched.has(origin) ? origin : "";
}

/** @param {Sent} sent @param {string | undefined} token */
async function report(sent, token) {
  if (!token) return;
  const hash = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(salt + token));
  const digest = new DataView(hash).getBigUint64(0).toString(16).padStart(16, "0");
  emit("sessions.refresh_seen", { origin: watchedSender(sent), tab: sent.tabId, digest });
}

/** @param {chrome.webRequest.OnBeforeRequestDetails} sent @returns {undefined} */
function onBody(sent) {
  if (watchedSender(sent)) report(sent, refreshTokenIn(sent.requestBody));
}

/** Some sites keep it in a cookie that only their refresh route reads. @param {chrome.webRequest.OnSendHeadersDetails} sent */
function onHeaders(sent) {
  if (!watchedSender(sent) || !/refresh/i.test(new URL(sent.url).pathname)) return;
  const cookies = sent.requestHeaders?.find(({ name }) => name.toLowerCase() === "cookie")?.value;
  report(sent, cookies?.match(/(?:^|; )(?![^=]*[cx]srf)[^=;]*refresh[^=;]*=([^;]+)/i)?.[1]);
}

// A listener slows every request a little, so there is none while no site is watched.
onWatchlist(() => {
  const { onBeforeRequest, onSendHeaders, OnSendHeadersOptions } = chrome.webRequest;
  if (!watched.size) {
    onBeforeRequest.removeListener(onBody);
    onSendHeaders.removeListener(onHeaders);
  } else if (!onBeforeRequest.hasListener(onBody)) {
    // Chromium shows cookies only with `extraHeaders`, which Firefox does not know.
    const extra = OnSendHeadersOptions?.EXTRA_HEADERS ? [OnSendHeadersOptions.EXTRA_HEADERS] : [];
    onBeforeRequest.addListener(onBody, FETCHES, ["requestBody"]);
    onSendHeaders.addListener(onHeaders, FETCHES, ["requestHeaders", ...extra]);
  }
});
