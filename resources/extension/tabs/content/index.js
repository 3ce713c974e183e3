// Tells the background when the user is at work in this frame, what should keep it, and its place.
// Nothing here runs unless an event came, or a reason holds that can end without one.

/* global watchWork, watchLeaving, watchDownloads */

/** Which frame this is, in terms that hold when the page is loaded again. @typedef {{path: string, name: string}} Address */
/**
 * All that a frame has to say. Messages can overtake each other, so each has its number.
 * @typedef {Address & {document: string, origin: string, serial: number, page?: string, used: boolean, flags: string[], place: Place | null}} FrameReport
 */

tabwarden.once("tabs", () => {
  const ACTIVITY_MS = 1000;
  const GATHER_MS = 200;
  const RECHECK_MS = 2000;
  /** Their end comes with an event. */
  const ANNOUNCED = ["pdf", "offline", "visible", "notifications", "leave_warning", "frozen"];

  const { listen } = tabwarden;
  const isTop = window === top;
  const id = crypto.getRandomValues(new Uint32Array(2)).join("-");

  const work = watchWork({ now: tell, soon: tellSoon, perhaps: () => matters && tellSoon() });
  const leaving = watchLeaving(listen, () => matters && tell());

  /** An advert that scrolls itself is not worth a line to the background. */
  let matters = isTop;
  /** A page that loaded without a network has shown that it needs none. */
  let needsNetwork = navigator.onLine;
  let mayNotify = false;
  let usedAt = -Infinity;
  let serial = 0;
  let gathering = false;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  const NOTHING = "[[],null]";
  let told = NOTHING;
  /** The places that we have been given, since an offer may come twice. */
  const inherited = new Set();

  function flags() {
    const holds = {
      ...leaving.holds(),
      visible: isTop && !document.hidden,
      notifications: mayNotify,
      offline: isTop && needsNetwork && !navigator.onLine,
      pdf: isTop && document.contentType === "application/pdf",
    };
    return Object.entries(holds).flatMap(([flag, held]) => (held ? flag : []));
  }

  function address() {
    const path = [];
    for (
      let frame = /** @type {Window} */ (window);
      frame !== top && frame.parent;
      frame = frame.parent
    ) {
      const { parent } = frame;
      path.unshift(Array.from({ length: parent.length }, (_, at) => parent[at]).indexOf(frame));
    }
    const where = isTop ? { name: "", page: location.href } : { name: location.pathname };
    return { document: id, origin, path: path.join("."), ...where };
  }

  /** @returns {FrameReport} */
  function report() {
    const done = work.ifAny();
    done?.edits.look();
    const used = navigator.userActivation?.hasBeenActive !== false;
    const holding = {
      flags: [...(done?.flags() ?? []), ...flags()],
      place: done?.place.now() ?? null,
    };
    const now = { ...address(), serial: ++serial, used, ...holding };
    clearTimeout(timer);
    gathering = false;
    if (done?.edits.watching() || now.flags.some((flag) => !ANNOUNCED.includes(flag)))
      timer = setTimeout(tell, RECHECK_MS);
    return now;
  }

  function tell() {
    if (leaving.isGone()) return null;
    const now = report();
    const text = JSON.stringify([now.flags, now.place]);
    if (text !== told) {
      told = text;
      tabwarden.send("report", now);
    }
    return now;
  }

  function tellSoon() {
    if (gathering) return;
    gathering = true;
    clearTimeout(timer);
    timer = setTimeout(tell, GATHER_MS);
  }

  function used() {
    [usedAt, matters] = [performance.now(), true];
    leaving.forget();
    tabwarden.send("used");
  }

  function arrive() {
    const discarded = Boolean(/** @type {any} */ (document).wasDiscarded);
    tabwarden.send("arrived", { document: id, page: location.href, discarded });
  }

  function watchTop() {
    watchDownloads();
    for (const type of ["offline", "visibilitychange"]) listen(type, tell);
    addEventListener("load", tellSoon, { once: true });
    listen("online", () => ((needsNetwork = true), tell()));
    navigator.permissions?.query({ name: "notifications" }).then(
      (status) => {
        status.onchange = () => ((mayNotify = status.state === "granted"), tellSoon());
        if ((mayNotify = status.state === "granted")) tellSoon();
      },
      () => {},
    );
    arrive();
  }

  for (const type of ["keydown", "pointerdown", "wheel"])
    listen(type, () => performance.now() - usedAt < ACTIVITY_MS || used());
  tabwarden.onMain("used", used);
  listen("pageshow", ({ persisted }) => {
    if (!persisted) return;
    told = "";
    tell();
  });

  tabwarden.on(
    "inspect",
    (/** @type {{ask?: {again: boolean}, final?: boolean}} */ { ask, final }) => {
      if (ask) leaving.ask(ask);
      if (final) work.ifAny()?.readWhole();
      return tell();
    },
  );
  tabwarden.on("weigh", () => {
    const [PROCESS, ELEMENT, PIXEL] = [20e6, 1000, 4];
    const pictures = [...document.querySelectorAll("img, canvas")].map((each) => {
      const { width, height } = /** @type {HTMLImageElement} */ (each);
      return width * height;
    });
    const heap = /** @type {any} */ (performance).memory?.usedJSHeapSize ?? 0;
    const elements = document.getElementsByTagName("*").length;
    return PROCESS + heap + elements * ELEMENT + pictures.reduce((a, b) => a + b, 0) * PIXEL;
  });
  tabwarden.on("place.offer", () => void tabwarden.send("place.claim", address()));
  tabwarden.on("place.restore", (/** @type {{to: string, from: string, place: Place}} */ given) => {
    if (given.to !== id) return null;
    if (!inherited.has(given.from)) work.begin().place.restore(given.place);
    inherited.add(given.from);
    matters = true;
    return tell();
  });
  tabwarden.on("drafts.adopt", (/** @type {{to: string, drafts: Draft[]}} */ given) => {
    if (given.to !== id) return null;
    if (given.drafts.length) work.begin().edits.adopt(given.drafts);
    return tell();
  });
  // What was sent as the background stopped may never have reached it, so all is said again.
  tabwarden.onConnect(() => {
    if (isTop) arrive();
    if (told === NOTHING) return;
    told = "";
    tellSoon();
  });
  // For the background's last look, which must also find the frames that have not spoken yet.
  Object.assign(globalThis, { hasNews: () => matters || gathering || told !== NOTHING });

  if (isTop) watchTop();
  if (document.readyState !== "loading") {
    const { input, media } = work.begin();
    if (tabwarden.late) input.assumeEdits();
    // In a frame that may run no script, nothing stood in for us.
    else if (document.hasFocus()) tabwarden.onUnanswered(input.assumeEdits);
    media.assumePlayers();
    if (matters) tellSoon();
  }
});
