// The requests that one of our tabs is waiting for.

/** A request still open after this long is a stream or a long poll, not the page's content. */
const LONGEST_MS = 8000;

export class Traffic {
  /** When each open request began. @type {Map<string, number>} */
  #open = new Map();
  /** Why the page itself could not be loaded. */
  failure = "";

  /** @param {number} tabId */
  constructor(tabId) {
    /** @type {chrome.webRequest.RequestFilter} */
    const filter = {
      tabId,
      urls: ["http://*/*", "https://*/*"],
      types: ["main_frame", "script", "xmlhttprequest"],
    };
    chrome.webRequest.onSendHeaders.addListener(this.#began, filter);
    chrome.webRequest.onCompleted.addListener(this.#ended, filter);
    chrome.webRequest.onErrorOccurred.addListener(this.#ended, filter);
  }

  get isBusy() {
    return [...this.#open.values()].some((beganAt) => Date.now() - beganAt < LONGEST_MS);
  }

  stop() {
    chrome.webRequest.onSendHeaders.removeListener(this.#began);
    chrome.webRequest.onCompleted.removeListener(this.#ended);
    chrome.webRequest.onErrorOccurred.removeListener(this.#ended);
  }

  #began = (/** @type {{requestId: string}} */ { requestId }) => {
    this.#open.set(requestId, Date.now());
  };

  #ended = (/** @type {{requestId: string, type: string, error?: string}} */ request) => {
    this.#open.delete(request.requestId);
    // A page that sends itself elsewhere aborts its own load.
    if (request.type === "main_frame" && request.error && !/ABORTED/.test(request.error))
      this.failure = request.error;
  };
}
