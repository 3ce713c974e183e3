// Finding an element again after its page has been loaded anew.

/* exported locatorTools */

/**
 * One step for each shadow root on the way down.
 * @typedef {Array<{id: string, like: string, nth: number, of: number}>} Locator
 */
/** @typedef {ReturnType<typeof locatorTools>} LocatorTools */

/** @param {FieldTools} fields */
function locatorTools(fields) {
  const TELLING = ["name", "type", "role", "aria-label", "placeholder", "contenteditable"];

  /** A selector for the element and its likes. @param {Element} element */
  function likeness(element) {
    const names = TELLING.filter((name) => element.hasAttribute(name));
    if (element.matches("[type=radio][value], [type=checkbox][value]")) names.push("value");
    const tests = names.map(
      (name) => `[${name}="${CSS.escape(element.getAttribute(name) ?? "")}"]`,
    );
    const [firstClass] = element.matches("input, textarea, select") ? [] : element.classList;
    const fallback = firstClass ? `.${CSS.escape(firstClass)}` : "";
    return CSS.escape(element.localName) + (tests.join("") || fallback);
  }

  /** @param {Element} element @returns {Locator} */
  function locate(element) {
    const root = /** @type {Document | ShadowRoot} */ (element.getRootNode());
    const like = likeness(element);
    const likes = [...root.querySelectorAll(like)];
    const id = element.id && root.getElementById(element.id) === element ? element.id : "";
    const step = { id, like, nth: likes.indexOf(element), of: likes.length };
    return [...(root instanceof ShadowRoot ? locate(root.host) : []), step];
  }

  /** @param {Locator} locator @param {Document | ShadowRoot | null} root @returns {HTMLElement | null} */
  function find([{ id, like, nth, of }, ...below], root = document) {
    if (!root) return null;
    const likes = root.querySelectorAll(like);
    // An id may be made up afresh at each load; then only the same number of likes will do.
    const found =
      (id && root.getElementById(id)) || (!id || likes.length === of ? likes[nth] : null);
    if (!(found instanceof HTMLElement) || !like.startsWith(CSS.escape(found.localName)))
      return null;
    return below.length ? find(below, fields.shadowOf(found)) : found;
  }

  return { locate, find };
}
