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

  /* The JSON text of a page, drawn for the request's `path`, `state` and `action`. */
  knockon.fetchView = async (request) => {
    const response = await fetch(knockon.route("view"), {
      method: "POST",
      headers: { "Content-Type": "application/json", ...knockon.csrfHeader() },
      body: JSON.stringify(request),
    });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return response.text();
  };
})();
