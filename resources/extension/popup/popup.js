// The popup: whether the app is connected, and what to do if not.

const WORDS = {
  connected: ["Connected", "Tabwarden is looking after this browser."],
  "app-not-running": ["App not running", "Start Tabwarden on this computer."],
  "not-paired": [
    "Not paired",
    "Enter this code under Browsers in Tabwarden, or run “tabwarden pair”.",
  ],
  "version-mismatch": [
    "Version mismatch",
    "Update Tabwarden and this extension to the same version.",
  ],
};

async function render() {
  /** @type {{status: import("../link/link.js").Status}} */
  const { status } = await chrome.storage.session.get("status");
  const [state, advice] = WORDS[status.state];
  for (const [id, text] of Object.entries({ state, advice, code: status.code ?? "" })) {
    document.getElementById(id)?.replaceChildren(text);
  }
}

chrome.storage.session.onChanged.addListener(render);
render();
export {};
