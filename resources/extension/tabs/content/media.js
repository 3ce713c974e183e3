// Players, picture-in-picture, and the camera, microphone and screen.

/* exported watchMedia */

/** @typedef {{locator: Locator, time: number}} Position */
/** @typedef {ReturnType<typeof watchMedia>} Media */

/** @param {LocatorTools} locators @param {Listen} listen @param {() => void} changed */
function watchMedia(locators, listen, changed) {
  const NOTED_EVERY_MS = 5000;
  const NEARLY_OVER_SECONDS = 0.5;
  const DEVICES = ["camera", "microphone", "screen"];

  /** @type {Set<HTMLMediaElement>} */
  const players = new Set();
  let notedAt = 0;
  let capturing = false;
  /** @type {(EventTarget & {window: Window | null}) | undefined} */
  const floating =
    window === top ? /** @type {any} */ (window).documentPictureInPicture : undefined;

  /** Adverts and backdrops play muted and without controls. @param {EventTarget | null} target */
  function note(target) {
    if (!(target instanceof HTMLMediaElement)) return;
    if (target.controls || !(target.muted || target.loop)) players.add(target);
    if (players.has(target)) changed();
  }

  for (const type of ["play", "pause", "seeked", "ended", "emptied", "volumechange"])
    listen(type, ({ target }) => note(target));
  listen("timeupdate", ({ target, timeStamp }) => {
    if (timeStamp - notedAt < NOTED_EVERY_MS) return;
    notedAt = timeStamp;
    note(target);
  });
  for (const type of ["enterpictureinpicture", "leavepictureinpicture"]) listen(type, changed);
  floating?.addEventListener("enter", changed);
  addEventListener("tabwarden:capture", () => {
    capturing = true;
    changed();
  });

  /** content-main.js cancels the event for a device that is in use. */
  function devices() {
    const asked = capturing ? DEVICES : [];
    const used = asked.filter(
      (device) => !dispatchEvent(new Event(`tabwarden:${device}`, { cancelable: true })),
    );
    capturing = used.length > 0;
    return used;
  }

  function midway() {
    players.forEach((player) => player.isConnected || players.delete(player));
    return [...players].filter(
      ({ currentTime, duration }) =>
        currentTime > 0 && duration < Infinity && currentTime < duration - NEARLY_OVER_SECONDS,
    );
  }

  return {
    flags() {
      const holds = {
        picture_in_picture: document.pictureInPictureElement || floating?.window,
        paused_media: midway().some((player) => player.paused),
      };
      return [...devices(), ...Object.entries(holds).flatMap(([flag, held]) => (held ? flag : []))];
    },

    /** @returns {Position[]} */
    positions: () =>
      midway().map((player) => ({ locator: locators.locate(player), time: player.currentTime })),

    /** Before the media has loaded, this sets where it will start. @param {Position} position */
    restore({ locator, time }) {
      const player = locators.find(locator);
      if (!(player instanceof HTMLMediaElement) || !(player.currentSrc || player.src)) return false;
      // A player that resumes by itself knows best, and so does the user.
      if (player.currentTime < 1) player.currentTime = time;
      note(player);
      return true;
    },

    assumePlayers: () => document.querySelectorAll("video, audio").forEach(note),
  };
}
