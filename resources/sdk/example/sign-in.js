// The app's own sign-in: authorization code with PKCE. Any OpenID library would do as well.

const REDIRECT_URI = location.origin + location.pathname;

/** @param {string} issuer */
export async function discover(issuer) {
  return (await fetch(`${issuer.replace(/\/$/, "")}/.well-known/openid-configuration`)).json();
}

/** @param {string} issuer @param {string} client_id */
export async function beginSignIn(issuer, client_id) {
  const { authorization_endpoint, token_endpoint, revocation_endpoint } = await discover(issuer);
  const [state, verifier] = [crypto.randomUUID(), crypto.randomUUID() + crypto.randomUUID()];
  const provider = { token_endpoint, revocation_endpoint, client_id };
  sessionStorage.setItem(state, JSON.stringify({ provider, verifier, returnTo: location.href }));
  const query = new URLSearchParams({
    client_id,
    state,
    response_type: "code",
    redirect_uri: REDIRECT_URI,
    scope: "openid profile email offline_access",
    prompt: "consent",
    code_challenge: await challengeFor(verifier),
    code_challenge_method: "S256",
  });
  location.assign(`${authorization_endpoint}?${query}`);
}

/** @param {URLSearchParams} query What the provider sent the browser back with. */
export async function finishSignIn(query) {
  const state = query.get("state") ?? "";
  const begun = sessionStorage.getItem(state);
  sessionStorage.removeItem(state);
  if (!begun || !query.has("code")) throw new Error("The sign-in was not completed.");
  const { provider, verifier, returnTo } = JSON.parse(begun);
  const body = new URLSearchParams({
    grant_type: "authorization_code",
    code: query.get("code") ?? "",
    client_id: provider.client_id,
    redirect_uri: REDIRECT_URI,
    code_verifier: verifier,
  });
  const response = await fetch(provider.token_endpoint, { method: "POST", body });
  if (!response.ok) throw new Error(`The provider answered HTTP ${response.status}.`);
  const tokens = await response.json();
  const claims = JSON.parse(
    atob(tokens.id_token.split(".")[1].replace(/-/g, "+").replace(/_/g, "/")),
  );
  return { provider, tokens, user: { id: claims.sub, email: claims.email }, returnTo };
}

/** @param {string} verifier */
async function challengeFor(verifier) {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(verifier));
  const base64 = btoa(String.fromCharCode(...new Uint8Array(digest)));
  return base64.replace(/\+/g, "-").replace(/\//g, "_").replace(/=/g, "");
}
