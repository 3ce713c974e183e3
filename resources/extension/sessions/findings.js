// Recognises sessions in cookies and web storage. Values go in; only names and times come out.

/**
 * @typedef {"cookie" | "localStorage" | "sessionStorage"} Place
 * @typedef {{layout: string, expires: number | null, refreshToken: boolean}} Reading
 * @typedef {{name: string, value: string, expirationDate?: number}} Cookie
 * @typedef {object} Finding
 * @property {Place} place
 * @property {string} name
 * @property {string} layout
 * @property {string | null} expires_at
 * @property {boolean} has_refresh_token
 */

export const MAX_FINDINGS = 50;

const JWT = /^(?:Bearer )?eyJ[\w-]*\.([\w-]+)\.[\w-]*$/;
const SESSION_COOKIE = /sess|auth(?!or)|token|log(ged)?_?in|jwt|identity|remember|sid$/i;
const NOT_A_SESSION = /[cx]srf|verifier|nonce|callback|^_(ga|gid|hj|pk|dd|uet)|^__stripe/i;
const MAX_DEPTH = 3;
/** The year 5138. A larger time is in milliseconds. */
const MAX_SECONDS = 1e11;

/** @param {Place} place @param {Array<[string, string]>} entries @returns {Finding[]} */
export function inStorage(place, entries) {
  return entries.flatMap(([name, value]) => {
    const reading = read(name, value);
    return reading ? [finding(place, name, reading)] : [];
  });
}

/** @param {Cookie[]} cookies @returns {Finding[]} */
export function inCookies(cookies) {
  return joined(cookies).flatMap(({ name, value, expirationDate }) => {
    if (!value || NOT_A_SESSION.test(name)) return [];
    const plain = { layout: "cookie", expires: seconds(expirationDate), refreshToken: false };
    const reading = read(name, unescaped(value)) ?? (SESSION_COOKIE.test(name) ? plain : null);
    if (!reading) return [];
    // The session ends with its token or with its cookie, whichever goes first.
    const ends = [reading.expires, plain.expires].filter((each) => each !== null);
    return [
      finding("cookie", name, { ...reading, expires: ends.length ? Math.min(...ends) : null }),
    ];
  });
}

/**
 * The refresh token that a request's body carries, as a form or as JSON.
 * @param {{formData?: Record<string, unknown[]>, raw?: Array<{bytes?: ArrayBuffer}>} | undefined} body
 */
export function refreshTokenIn(body) {
  const bytes = body?.raw?.[0]?.bytes;
  const text = bytes && bytes.byteLength < 100_000 ? new TextDecoder().decode(bytes) : "";
  const fields = body?.formData ?? parsed(text) ?? Object.fromEntries(new URLSearchParams(text));
  const [token] = [fields.refresh_token ?? fields.refreshToken].flat();
  return typeof token === "string" ? token : "";
}

/** @param {string} name @param {string} value @returns {Reading | null} */
function read(name, value) {
  if (NOT_A_SESSION.test(name)) return null;
  // @supabase/ssr marks the JSON in its cookies this way.
  const text = value.startsWith("base64-") ? fromBase64(value.slice("base64-".length)) : value;
  const json = parsed(text);
  return known(name, json) ?? search(json ?? text, MAX_DEPTH);
}

/** @param {string} name @param {any} json @returns {Reading | null} */
function known(name, json) {
  if (/^sb-.+-auth-token$|^supabase\.auth\.token$/.test(name)) {
    return tokens("supabase-js", json?.currentSession ?? json);
  }
  if (name.startsWith("oidc.user:")) return tokens("oidc-client-ts", json);
  if (name.startsWith("@@auth0spajs@@")) {
    return tokens("auth0-spa-js", { ...json?.body, expires_at: json?.expiresAt });
  }
  return null;
}

/** @param {string} layout @param {any} held @returns {Reading | null} */
function tokens(layout, held) {
  const [access, refresh] = ["access", "refresh"].map((kind) => {
    const token = held?.[`${kind}_token`] ?? held?.[`${kind}Token`];
    return typeof token === "string" ? token : "";
  });
  if (!access && !refresh) return null;
  const stated = seconds(held.expires_at ?? held.expiresAt);
  return {
    layout,
    expires: stated ?? jwt(access)?.expires ?? null,
    refreshToken: Boolean(refresh),
  };
}

/** @param {unknown} value @param {number} depth @returns {Reading | null} */
function search(value, depth) {
  if (typeof value === "string") return jwt(value);
  if (!value || typeof value !== "object" || depth === 0) return null;
  let found = tokens("tokens", value);
  for (const each of Object.values(value)) found ??= search(each, depth - 1);
  return found;
}

/** @param {string} text @returns {Reading | null} */
function jwt(text) {
  const claims = parsed(fromBase64(JWT.exec(text)?.[1] ?? ""));
  return claims ? { layout: "JWT", expires: seconds(claims.exp), refreshToken: false } : null;
}

/** @param {Place} place @param {string} name @param {Reading} reading @returns {Finding} */
function finding(place, name, { layout, expires, refreshToken }) {
  return {
    place,
    // A site may put a token, or a session's id, in the name too.
    name: name.replace(/eyJ[\w.-]+|[A-Za-z0-9]{32,}/g, "…").slice(0, 200),
    layout,
    expires_at: expires === null ? null : new Date(expires * 1000).toISOString(),
    has_refresh_token: refreshToken,
  };
}

/** A long value is split over cookies named NAME.0, NAME.1 and so on. @param {Cookie[]} cookies */
function joined(cookies) {
  /** @type {Map<string, Cookie>} */
  const whole = new Map();
  const inOrder = cookies.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  for (const cookie of inOrder) {
    const name = cookie.name.replace(/\.\d+$/, "");
    const before = name === cookie.name ? "" : (whole.get(name)?.value ?? "");
    whole.set(name, { ...cookie, name, value: before + cookie.value });
  }
  return [...whole.values()];
}

/** @param {unknown} time Seconds or milliseconds since the epoch, as a number or as text. */
function seconds(time) {
  const number = typeof time === "string" || typeof time === "number" ? Number(time) : 0;
  const value = number >= MAX_SECONDS ? number / 1000 : number;
  return value > 0 && value < MAX_SECONDS ? value : null;
}

/** @param {string} text @returns {any} */
function parsed(text) {
  return attempt(() => JSON.parse(text), null);
}

/** @param {string} text */
function fromBase64(text) {
  return attempt(() => atob(text.replaceAll("-", "+").replaceAll("_", "/")), "");
}

/** @param {string} text */
function unescaped(text) {
  return attempt(() => decodeURIComponent(text), text);
}

/** @template T @param {() => T} work @param {T} otherwise */
function attempt(work, otherwise) {
  try {
    return work();
  } catch {
    return otherwise;
  }
}
