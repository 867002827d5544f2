/* Requests to the server's own routes. app.py writes the <meta> tags that are read here. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;

  function setting(name) {
    return document.querySelector(`meta[name="knockon-${name}"]`).content;
  }

  knockon.route = (name, query = []) => `${setting("prefix")}${name}?${new URLSearchParams(query)}`;

  knockon.csrfHeader = () => {
    const start = `${setting("csrf-cookie")}=`;
    const cookie = document.cookie.split("; ").find((entry) => entry.startsWith(start));
    return { "X-CSRFToken": cookie?.slice(start.length) ?? "" };
  };

  function post(name, body, options) {
    const headers = { "Content-Type": "application/json", ...knockon.csrfHeader() };
    return fetch(knockon.route(name), { method: "POST", headers, body: JSON.stringify(body), ...options });
  }

  /* Knockon refuses in plain text. A proxy may send a whole page. */
  knockon.reasonIn = async (response) => {
    const isOurs = response.headers.get("Content-Type")?.startsWith("text/plain");
    return isOurs ? response.text() : `The server answered with error ${response.status}.`;
  };

  const failure = (message, status) => Object.assign(new Error(message), { status });
  const unreachable = (error) => Promise.reject(failure(error.message, 0));

  /* The JSON text of a page, drawn for the request's `path`, `state` and `action`. */
  knockon.fetchView = async (request) => {
    const response = await post("view", request).catch(unreachable);
    if (!response.ok) throw failure(await knockon.reasonIn(response), response.status);
    return response.text().catch(unreachable);
  };

  knockon.checkHealth = async () => {
    const response = await fetch(knockon.route("healthz")).catch(unreachable);
    if (!response.ok) throw failure(await knockon.reasonIn(response), response.status);
  };

  /* One who wants jobs: the tab, or a download. The server cancels those that no reader wants. */
  knockon.Reader = class {
    id = crypto.getRandomValues(new Uint32Array(4)).join("-");
    #stopWaiting = null;

    /* Chrome and Edge put a hidden tab to sleep, unless it holds a lock. */
    waits(isWaiting) {
      if (!isWaiting) {
        this.#stopWaiting?.();
        this.#stopWaiting = null;
      } else if (!this.#stopWaiting) {
        const leave = () => this.leave({ closing: true });
        window.addEventListener("pagehide", leave);
        const over = new Promise((resolve) => (this.#stopWaiting = resolve));
        over.then(() => window.removeEventListener("pagehide", leave));
        navigator.locks?.request(this.id, () => over).catch(() => {});
      }
    }

    /* If this is lost, the server drops the job once nobody has asked after it for a while. */
    leave({ closing = false } = {}) {
      this.waits(false);
      post("leave", { reader: this.id, closing }, { keepalive: true }).catch(() => {});
    }
  };
})();
