/* Downloads, which may have to wait for a job. components/waiting.py is the other half. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const TITLE = "Preparing the file";
  const KEPT_MS = 60000;
  const underWay = new Set();

  knockon.saveFile = (address, name) => {
    Object.assign(document.createElement("a"), { href: address, download: name }).click();
  };

  function addressFor({ route = "download/table", withScenario, ...words }) {
    const { path, address } = knockon.current();
    const view = new URL(address, location.href).searchParams;
    // A page that has no use for her scenario leaves it out of its address.
    const carried = withScenario ? [...new URL(knockon.addressOf(path), location.href).searchParams] : [];
    carried.filter(([name]) => !view.has(name)).forEach((pair) => view.append(...pair));
    const asked = Object.entries({ page: path, ...words }).map(([name, word]) => [`_${name}`, word]);
    return knockon.route(route, [...view, ...asked]);
  }

  /* The reply that ends the wait: the file, or why there is none. */
  async function lastReply(address, reader, signal, onProgress) {
    for (let polls = 0; ; polls += 1) {
      const asking = `${address}&_reader=${reader.id}${polls ? "&_polling" : ""}`;
      const reply = await fetch(asking, { headers: { Prefer: "respond-async" }, signal });
      if (reply.status !== 202) return reply;
      reader.waits(true);
      onProgress(await reply.json());
      await new Promise((resume) => setTimeout(resume, knockon.pauseAfter(polls)));
    }
  }

  async function save(reply) {
    const name = /filename="?([^";]+)/.exec(reply.headers.get("Content-Disposition"))[1];
    const file = URL.createObjectURL(await reply.blob());
    knockon.saveFile(file, name);
    setTimeout(() => URL.revokeObjectURL(file), KEPT_MS);
  }

  /* It is a reader of its own, so its job goes on while she moves to other settings or pages. */
  async function download(address) {
    const reader = new knockon.Reader();
    const stop = new AbortController();
    const button = ["Cancel", () => stop.abort()];
    const show = ({ done, message }) => knockon.showCard(address, { title: TITLE, words: message && `${message}…`, done, button });
    show({ done: null });
    let problem = "";
    try {
      const reply = await lastReply(address, reader, stop.signal, show);
      if (reply.ok) await save(reply);
      else problem = await knockon.reasonIn(reply);
    } catch {
      if (!stop.signal.aborted) problem = "The server did not answer.";
    }
    if (stop.signal.aborted) reader.leave();
    else reader.waits(false);
    const close = () => knockon.hideCard(address);
    if (problem) knockon.showCard(address, { title: "Nothing was downloaded", words: problem, alert: true, button: ["Close", close] });
    else close();
  }

  knockon.download = async (order) => {
    const address = addressFor(order);
    if (underWay.has(address)) return;
    underWay.add(address);
    await download(address);
    underWay.delete(address);
  };
})();
