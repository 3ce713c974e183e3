// Runs in the page's own world, the only place from which a camera, microphone or screen in use can
// be seen. It adds no global, and the functions that it wraps keep their names and look native.

(() => {
  // Only secure pages can capture anything.
  if (!navigator.mediaDevices) return;
  const { apply } = Reflect;

  /** @type {Map<MediaStreamTrack, string>} */
  const devices = new Map();

  /** @param {string} device */
  function isInUse(device) {
    devices.forEach((_, track) => track.readyState === "live" || devices.delete(track));
    return [...devices.values()].includes(device);
  }

  /** @param {Event} question */
  function answer(question) {
    if (isInUse(question.type.replace("tabwarden:", ""))) question.preventDefault();
  }

  /** @param {MediaStreamTrack} track @param {string | undefined} device */
  function note(track, device) {
    if (!device) return;
    devices.set(track, device);
    addEventListener(`tabwarden:${device}`, answer);
    dispatchEvent(new Event("tabwarden:capture"));
  }

  /** @param {any} owner @param {string} name @param {(result: any, self: any) => unknown} after */
  function wrap(owner, name, after) {
    if (!owner[name]) return;
    owner[name] = new Proxy(owner[name], {
      apply: (original, self, given) => after(apply(original, self, given), self),
    });
  }

  /** @param {(track: MediaStreamTrack) => string} deviceOf */
  const noting = (deviceOf) => async (/** @type {Promise<MediaStream>} */ pending) => {
    const stream = await pending;
    stream.getTracks().forEach((track) => note(track, deviceOf(track)));
    return stream;
  };

  const cameraOrMicrophone = noting(({ kind }) => (kind === "video" ? "camera" : "microphone"));
  const screen = noting(() => "screen");
  wrap(MediaDevices.prototype, "getUserMedia", cameraOrMicrophone);
  wrap(MediaDevices.prototype, "getDisplayMedia", screen);
  // A call often goes on with a copy of a track, and stops the original.
  wrap(MediaStreamTrack.prototype, "clone", (copy, track) => {
    note(copy, devices.get(track));
    return copy;
  });
  wrap(MediaStream.prototype, "clone", (/** @type {MediaStream} */ copy, stream) => {
    const originals = stream.getTracks();
    copy.getTracks().forEach((track, at) => note(track, devices.get(originals[at])));
    return copy;
  });
})();
