// Tabwarden's page SDK: one session, and one refresh, for all of an app's tabs.

/**
 * @typedef {{id?: string | null, email?: string | null, name?: string | null}} User
 * @typedef {{access_token: string, refresh_token?: string, expires_in?: number | string}} Tokens
 * @typedef {{token_endpoint: string, client_id: string, revocation_endpoint?: string}} Provider
 * @typedef {{version: number, user?: User | null, tokens?: Tokens, provider?: Provider}} Save
 * @typedef {{name: string, version: number, signedIn: boolean, user: User | null,
 *   expiresAt: number | null, lastActivityAt: number | null}} Session
 * @typedef {{type: "SESSION_UPDATED" | "REFRESH_STARTING" | "REFRESH_COMPLETE" | "REFRESH_FAILED",
 *   timestamp: number, session: Session | null, operation?: string, error?: string}} SessionEvent
 * @typedef {{call: (method: "get" | "operate" | "token", params?: any) => Promise<any>,
 *   close: () => void}} Backend
 */

const WAIT_MS = 9800;
const MARGIN_MS = 60_000;
const UNREACHABLE = ["closed", "timeout", "busy"];

/** `code` is invalid, conflict, unavailable, storage, not_approved, refused or absent. */
export class SessionError extends Error {
  /** @param {string} code @param {string} message */
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}

/** Attach this to the report, should the tab crash. @param {object} context */
export function setCrashContext(context) {
  window.postMessage({ tabwarden: "crash-context", context }, location.origin);
}

/**
 * Open a session: through Tabwarden if it is here, and otherwise among this origin's own tabs.
 * @param {string} name
 * @param {{mode?: "tabwarden" | "local"}} [options]
 */
export async function connect(name, options = {}) {
  const mode = options.mode ?? (await chooseMode(name));
  /** @type {Set<(event: SessionEvent) => void>} */
  const listeners = new Set();
  /** @type {Session | null} */
  let latest = null;
  const backend = (mode === "local" ? local : managed)(name, hear, catchUp);

  /** @param {SessionEvent} event */
  function hear(event) {
    const newer = event.session && event.session.version > (latest?.version ?? -1);
    if (newer) latest = event.session;
    if (!newer && event.session && event.type === "SESSION_UPDATED") return;
    const told = { ...event, session: latest };
    listeners.forEach((each) => queueMicrotask(() => listeners.has(each) && each(told)));
  }

  /** @param {Session | null} session @param {string} [operation] @returns {SessionEvent} */
  function update(session, operation = "SYNC") {
    return { type: "SESSION_UPDATED", operation, timestamp: Date.now(), session };
  }

  /** @param {"get" | "operate"} method @param {{type: string} & Record<string, unknown>} [operation] */
  async function ask(method, operation) {
    hear(update(await inTime(backend.call(method, { operation })), operation?.type));
    return /** @type {Session} */ (latest);
  }

  async function catchUp() {
    await ask("get").catch(({ code }) => {
      if (!latest || !["not_approved", "refused"].includes(code)) return;
      hear(update((latest = null)));
    });
  }

  document.addEventListener("resume", catchUp);
  addEventListener("pageshow", catchUp);
  await catchUp();
  return {
    mode,
    getSession: () => ask("get"),
    /** Hears the session as it is, then every event. @param {(event: SessionEvent) => void} listener */
    subscribe(listener) {
      listeners.add(listener);
      listener(update(latest));
      return () => void listeners.delete(listener);
    },
    /** @param {{rejected?: string}} [options] A token that a server refused. @returns {Promise<string>} */
    getAccessToken: async ({ rejected } = {}) =>
      (await inTime(backend.call("token", { rejected }))).token,
    updateTokens: (/** @type {Tokens} */ tokens) =>
      ask("operate", { type: "UPDATE_TOKENS", tokens }),
    updateUser: (/** @type {User} */ user) => ask("operate", { type: "UPDATE_USER", user }),
    updateActivity: () => ask("operate", { type: "UPDATE_ACTIVITY" }),
    saveSession: (/** @type {Save} */ save) => ask("operate", { ...save, type: "SAVE_SESSION" }),
    signOut: () => ask("operate", { type: "CLEAR_SESSION" }),
    close() {
      document.removeEventListener("resume", catchUp);
      removeEventListener("pageshow", catchUp);
      listeners.clear();
      backend.close();
    },
  };
}

/** A sign-in stays where it was made, so that all tabs agree on where it is. @param {string} name */
async function chooseMode(name) {
  if ((await stored(name).catch(() => null))?.tokens) return "local";
  const probe = managed(name, ignore, ignore);
  const code = await inTime(probe.call("get")).then(ignore, (error) => error.code);
  probe.close();
  const away = code === "unavailable" && !(await stored(name).catch(() => null))?.managed;
  return away || code === "absent" || code === "refused" ? "local" : "tabwarden";
}

function ignore() {}

/** Only the wait ends; the work goes on. @template T @param {Promise<T>} work @returns {Promise<T>} */
function inTime(work) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(reject, WAIT_MS, new SessionError("unavailable", "No answer yet."));
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** @param {string} name @param {(event: SessionEvent) => void} hear @param {() => void} catchUp @returns {Backend} */
function managed(name, hear, catchUp) {
  /** @type {Map<string, (answer: any) => void>} */
  const waiting = new Map();
  let remembered = false;

  function receive(/** @type {Event} */ event) {
    const message = JSON.parse(/** @type {CustomEvent} */ (event).detail);
    const news = message.name === name ? message.event : null;
    const lost = { error: { code: "closed", message: "The extension restarted." } };
    if (message.reset) waiting.forEach((settle) => settle(lost));
    if (message.reset || message.missed || news?.type === "ACCESS_CHANGED") catchUp();
    else if (news) hear(news);
    else waiting.get(message.id)?.(message);
  }

  addEventListener("tabwarden-message", receive);
  return {
    close: () => removeEventListener("tabwarden-message", receive),
    async call(method, params) {
      const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
      const detail = JSON.stringify({ id, method, name, ...params });
      if (dispatchEvent(new CustomEvent("tabwarden-call", { detail, cancelable: true }))) {
        throw new SessionError("absent", "Tabwarden's extension is not here.");
      }
      const { result, error } = await new Promise((settle) => waiting.set(id, settle));
      waiting.delete(id);
      const code = UNREACHABLE.includes(error?.code) ? "unavailable" : error?.code;
      if (error) throw new SessionError(code, error.message);
      if (!remembered) stored(name, (state) => ({ ...state, managed: true })).catch(ignore);
      remembered = true;
      return result;
    },
  };
}

/**
 * What the origin's own tabs share. `turn` counts changes of token and failed refreshes.
 * @typedef {{version: number, turn: number, user?: User | null, tokens?: Tokens, provider?: Provider,
 *   expiresAt?: number | null, refreshAt?: number, staleAt?: number, lastActivityAt?: number,
 *   failure?: {message: string, count: number, holdUntil: number}, managed?: boolean}} State
 */

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/**
 * Read, or change in one transaction. Not localStorage, where another process's write shows late.
 * @param {string} name @param {(state: State) => State} [change] @returns {Promise<State>}
 */
async function stored(name, change) {
  database ??= new Promise((resolve, reject) => {
    const opening = indexedDB.open("tabwarden");
    opening.onupgradeneeded = () => opening.result.createObjectStore("sessions");
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(new SessionError("storage", "IndexedDB cannot be opened."));
  });
  const access = change ? "readwrite" : "readonly";
  const transaction = (await database).transaction("sessions", access, { durability: "strict" });
  const store = transaction.objectStore("sessions");
  return new Promise((resolve, reject) => {
    const reading = store.get(name);
    transaction.onabort = () => reject(new SessionError("storage", "The browser refused to save."));
    reading.onsuccess = () => {
      try {
        let state = reading.result ?? { version: 0, turn: 0 };
        if (change) store.put((state = change(state)), name);
        transaction.oncomplete = () => resolve(state);
      } catch (error) {
        reject(error);
      }
    };
  });
}

/** @param {unknown} holds @param {string} code @param {string} message @returns {asserts holds} */
function insist(holds, code, message) {
  if (!holds) throw new SessionError(code, message);
}

/** @param {State} state @param {Tokens} tokens @param {number} [restMs] before a timed refresh */
function withTokens(state, { access_token, refresh_token, expires_in }, restMs = 0) {
  insist(access_token && typeof access_token === "string", "invalid", "access_token is missing.");
  const now = Date.now();
  const stated = parseFloat(String(expires_in)) * 1000;
  const known = Number.isFinite(stated) && (stated > 0 || !restMs);
  const life = known ? Math.max(stated, 0) : 3_600_000;
  return {
    ...state,
    turn: state.turn + 1,
    tokens: { access_token, refresh_token: refresh_token || state.tokens?.refresh_token },
    expiresAt: known ? now + life : null,
    refreshAt: now + Math.max(life - Math.min(MARGIN_MS, life / 4), restMs),
    staleAt: now + life - Math.min(10_000, life / 10),
    failure: undefined,
  };
}

/** @param {State} state @param {{type: string} & Partial<Save>} operation @returns {State} */
function applied(state, { type, version, user, tokens, provider = state.provider }) {
  const next = { ...state, version: state.version + 1 };
  const blank = { version: next.version, turn: state.turn + 1 };
  if (type === "CLEAR_SESSION") return blank;
  const odd = Object.keys(user ?? {}).find((key) => !["id", "email", "name"].includes(key));
  insist(!odd, "invalid", `A user has an id, an email and a name, but no ${odd}.`);
  if (type === "SAVE_SESSION") {
    insist(version === state.version, "conflict", `Version ${version} is stale. Read it again.`);
    const secure = /^(https:\/\/|http:\/\/(localhost|127(\.\d+){3}|\[::1\])(:\d+)?(\/|$))/;
    const endpoints = [provider?.token_endpoint, provider?.revocation_endpoint];
    const plain = endpoints.some((each) => each && !secure.test(each));
    insist(!plain, "invalid", "An endpoint must be https, or on this machine.");
    const sameUser = !user?.id || !state.user?.id || user.id === state.user.id;
    const goesOn = sameUser && provider?.token_endpoint === state.provider?.token_endpoint;
    const saved = { ...(goesOn ? next : blank), user, provider, lastActivityAt: Date.now() };
    insist(tokens || (goesOn && state.tokens), "invalid", "A new session needs tokens.");
    return tokens ? withTokens(saved, tokens) : saved;
  }
  insist(state.tokens, "conflict", "The session is signed out.");
  if (type === "UPDATE_TOKENS") return withTokens(next, tokens ?? { access_token: "" });
  if (type === "UPDATE_USER") return { ...next, user: { ...state.user, ...user } };
  return { ...next, lastActivityAt: Date.now() };
}

/** @param {string} url @param {Record<string, string>} form */
function post(url, form) {
  const [body, signal] = [new URLSearchParams(form), AbortSignal.timeout(120_000)];
  return fetch(url, { method: "POST", body, signal, redirect: "error", keepalive: true });
}

/** @param {Provider | undefined} provider @param {Tokens | undefined} tokens */
function revoke(provider, tokens) {
  const token = tokens?.refresh_token || tokens?.access_token;
  if (!provider?.revocation_endpoint || !token) return;
  post(provider.revocation_endpoint, { token, client_id: provider.client_id }).catch(ignore);
}

/** @param {State} state @param {Response | void} reply @param {any} body @returns {State} */
function answered(state, reply, body) {
  if (reply?.ok && body?.access_token && typeof body.access_token === "string") {
    return withTokens({ ...state, version: state.version + 1 }, body, 5000);
  }
  if (reply?.ok && state.tokens && body?.refresh_token) {
    state = { ...state, tokens: { ...state.tokens, refresh_token: body.refresh_token } };
  }
  const definite = reply && reply.status < 500 && ![408, 429].includes(reply.status);
  if (definite && body?.error === "invalid_grant") return applied(state, { type: "CLEAR_SESSION" });
  const [now, count] = [Date.now(), (state.failure?.count ?? 0) + 1];
  const holdUntil = now + Math.min(Number(reply?.headers.get("Retry-After")) || 1, 3600) * 1000;
  const message = reply ? `The refresh failed (HTTP ${reply.status}).` : "No answer came.";
  const refreshAt = Math.max(now + Math.min(1000 * 2 ** count, 300_000), holdUntil);
  return { ...state, turn: state.turn + 1, refreshAt, failure: { message, count, holdUntil } };
}

/** @param {string} name @param {(event: SessionEvent) => void} hear @returns {Backend} */
function local(name, hear) {
  insist(navigator.locks, "unavailable", "Without Tabwarden, the page must be https or localhost.");
  const channel = new BroadcastChannel(`tabwarden:${name}`);
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  let timer;
  let closed = false;

  /** Also sets the timer, in every tab: the lock makes all but the first do nothing. @param {State} state */
  function view(state) {
    clearTimeout(timer);
    const left = (state.refreshAt ?? Infinity) - Date.now();
    // Timers stand still during sleep, so a long one is checked against the clock now and then.
    const look = () => (left < MARGIN_MS ? refresh(state) : stored(name).then(view)).catch(ignore);
    const renewable = state.provider && state.tokens?.refresh_token;
    if (renewable && !closed) timer = setTimeout(look, Math.min(left, MARGIN_MS));
    const { version, tokens, user, expiresAt = null, lastActivityAt = null } = state;
    const whole = user ? { id: null, email: null, name: null, ...user } : null;
    return { name, version, signedIn: Boolean(tokens), user: whole, expiresAt, lastActivityAt };
  }

  /** @param {SessionEvent["type"]} type @param {State} state @param {object} [more] */
  function announce(type, state, more) {
    const event = { type, timestamp: Date.now(), session: view(state), ...more };
    if (!closed) channel.postMessage(event);
    hear(event);
    return event.session;
  }

  /** Whoever waited behind another tab's refresh takes its result. @param {State} seen */
  async function refresh(seen) {
    await navigator.locks.request(`tabwarden:${name}`, async () => {
      const state = await stored(name);
      const { provider, tokens: { refresh_token } = {} } = state;
      if (state.turn !== seen.turn || !provider || !refresh_token) return;
      announce("REFRESH_STARTING", state);
      const form = { grant_type: "refresh_token", refresh_token, client_id: provider.client_id };
      const reply = await post(provider.token_endpoint, form).catch(ignore);
      const body = await reply?.json().catch(ignore);
      let [after, kept] = [/** @type {State | void} */ (undefined), false];
      const change = (/** @type {State} */ now) => {
        kept = now.tokens?.refresh_token === refresh_token;
        return kept ? answered(now, reply, body) : now;
      };
      // The lock is held until the answer is stored, or the next tab would send the spent token.
      while (!(after = await stored(name, change).catch(ignore))) {
        await new Promise((resolve) => setTimeout(resolve, 1000));
      }
      if (!kept && !after.tokens) revoke(provider, body);
      const operation = after.tokens ? "UPDATE_TOKENS" : "CLEAR_SESSION";
      if (kept && !after.failure) announce("SESSION_UPDATED", after, { operation });
      const error = after.tokens ? after.failure?.message : "The session is signed out.";
      announce(error ? "REFRESH_FAILED" : "REFRESH_COMPLETE", after, { error });
    });
  }

  /** @param {string | undefined} rejected */
  async function token(rejected) {
    let state = await stored(name);
    const due = rejected === state.tokens?.access_token || Date.now() >= (state.staleAt ?? 0);
    const before = state.turn;
    if (due && Date.now() >= (state.failure?.holdUntil ?? 0)) await refresh(state);
    if (due) state = await stored(name);
    insist(state.tokens, "conflict", "The session is signed out.");
    const token = state.tokens.access_token;
    const usable = token !== rejected && Date.now() < (state.expiresAt ?? Infinity);
    if (usable || (state.turn !== before && !state.failure)) return { token };
    insist(state.failure, "conflict", "There is no refresh token. Sign in again.");
    throw new SessionError("unavailable", state.failure.message);
  }

  channel.onmessage = ({ data }) => {
    hear(data);
    stored(name).then(view, ignore);
  };
  return {
    close() {
      closed = true;
      clearTimeout(timer);
      channel.close();
    },
    async call(method, { operation, rejected }) {
      if (method === "get") return view(await stored(name));
      if (method === "token") return token(rejected);
      let before = /** @type {State | undefined} */ (undefined);
      const state = await stored(name, (now) => applied((before = now), operation));
      if (!state.tokens) revoke(before?.provider, before?.tokens);
      return announce("SESSION_UPDATED", state, { operation: operation.type });
    },
  };
}
