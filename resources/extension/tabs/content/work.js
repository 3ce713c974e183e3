// The user's work in this frame: what was typed, scrolled and played. Making its parts would slow
// every page's load, so they are made at the first sign of use, in time to hear that too.

/* exported watchWork */
/* global fieldTools, locatorTools, codeEditorTools, draftTools, writingTools, trackEdits, watchInput,
   restoreDrafts, draftNotice, watchMedia, watchPlace */

/** Each has the frame's state told: at once, soon, or soon if it matters. @typedef {{now: () => void, soon: () => void, perhaps: () => void}} Telling */

/** @param {Telling} tell */
function makeWork(tell) {
  const { listen } = tabwarden;
  const fields = fieldTools();
  const locators = locatorTools(fields);
  const code = codeEditorTools();
  const writing = writingTools(fields, code);
  const drafts = draftTools({ fields, locators, code, writing }, tell.soon);
  const tools = { fields, locators, drafts, writing };
  const edits = trackEdits(tools, listen, tell.soon);
  const input = watchInput(fields, edits, listen, tell.now);
  const restoring = restoreDrafts(tools, edits, listen, tell.soon);
  const media = watchMedia(locators, listen, tell.soon);
  const place = watchPlace({ locators, edits, restoring, media }, listen, tell.perhaps);

  if (window === top) draftNotice();
  // The last keystrokes before a frame is taken away, or a page that Firefox unloads.
  listen("pagehide", () => edits.all().length && tell.now());
  tabwarden.on("drafts.discard", restoring.drop);

  return {
    ...{ edits, input, media, place },
    flags: () => [
      ...(edits.unsaved() || restoring.unsaved() ? ["unsaved_input"] : []),
      ...media.flags(),
    ],

    /** The page is about to go, so its code editors can be asked for all their text. */
    readWhole() {
      for (const [field, edit] of edits.all()) {
        const hidesText = edit.conduit ? code.isKnown(field) : edit.last.draft.partial;
        const text =
          hidesText && edit.last.gist && code.model(field) === null && writing.copyAll(field);
        if (text) edit.last = drafts.exactly(edit.last, text);
      }
    },
  };
}

/** @param {Telling} tell */
function watchWork(tell) {
  /** All that the parts listen for in a page. Asked for now, it is heard before the page hears it. */
  const SIGNS = [
    ...["keydown", "pointerdown", "click", "wheel", "scroll", "focusin", "focusout", "submit"],
    ...["compositionstart", "beforeinput", "input", "paste", "cut", "copy", "drop"],
    ...["play", "pause", "seeked", "ended", "emptied", "volumechange", "timeupdate"],
    ...["enterpictureinpicture", "leavepictureinpicture"],
  ];

  /** @type {ReturnType<typeof makeWork> | undefined} */
  let work;
  const begin = () => (work ??= makeWork(tell));
  SIGNS.forEach((type) => tabwarden.listen(type, begin));
  tabwarden.onUnknown(begin);

  return {
    begin,
    /** A hidden page scrolls with no event, and a click in a frame counts as one in its parent. */
    ifAny: () =>
      work ?? (navigator.userActivation?.hasBeenActive || scrollX || scrollY ? begin() : null),
  };
}
