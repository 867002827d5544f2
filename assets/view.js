/* The view's state: the words of the URL. Controls change it, and the server draws it.
   Only one request is ever in flight, so a long drag keeps painting and settles at once. */
(function () {
  const knockon = (window.knockon = window.knockon || {});
  const POLL_MS = 400;
  let text = null; // the last reply as it came, kept for a change of theme
  let shown = { tree: null, state: {}, bound: [], resets: {} };
  let controls = new Map();
  let changes = {};
  let touched = new Set();
  let action = null;
  let inFlight = null;
  let poll = null;
  let drawing = false;

  const keyOf = (id) => `${id.control}/${id.kind}`;
  const hasNews = () => action !== null || Object.keys(changes).length > 0;
  const mark = () => (document.documentElement.dataset.busy = Boolean(inFlight || shown.waiting));

  function set(values, asked) {
    Object.assign(changes, values);
    action = asked || action;
    if (!inFlight && hasNews()) sendChanges();
  }

  function sendChanges() {
    const state = { ...shown.state };
    const moves = ["data", "series", "panel"].some((k) => k in changes && changes[k] !== state[k]);
    if (moves) shown.bound.filter((name) => name !== "data").forEach((name) => delete state[name]);
    for (const [name, keepers] of Object.entries(shown.resets)) {
      if (Object.keys(changes).some((other) => other !== name && !keepers.includes(other))) delete state[name];
    }
    const request = { state: { ...state, ...changes }, action };
    [changes, touched, action] = [{}, new Set(), null];
    send(request);
  }

  function send(request) {
    clearTimeout(poll);
    inFlight = { ...request, path: shown.path };
    mark();
    const mine = inFlight;
    ask(mine).then(
      (reply) => inFlight === mine && receive(reply, mine),
      () => inFlight === mine && giveUp(mine),
    );
  }

  /* Posts to the callback itself. Going through Dash's queue would add a third to each step. */
  async function ask(value) {
    const reply = await fetch(knockon.route("_dash-update-component"), {
      method: "POST",
      headers: { "Content-Type": "application/json", ...knockon.csrfHeader() },
      body: JSON.stringify({
        output: "reply.data",
        outputs: { id: "reply", property: "data" },
        inputs: [{ id: "request", property: "data", value }],
        changedPropIds: ["request.data"],
      }),
    });
    return (await reply.json()).response.reply.data.text;
  }

  /* A request that has failed must not block the next one. */
  function giveUp(request) {
    changes = { ...request.state, ...changes };
    inFlight = null;
    mark();
    knockon.say("The server did not answer, so the figures are out of date. Try again or reload.", 0);
  }

  function draw() {
    const reply = JSON.parse(knockon.withColours(text));
    const next = new Map();
    knockon.keepPlaces(reply);
    knockon.visit(reply.tree, (node) => {
      if (!node.props.id || !node.props.id.control) return;
      const key = keyOf(node.props.id);
      // The reader has moved this control again since the request left.
      if (touched.has(key) && controls.has(key)) node.props.value = controls.get(key).props.value;
      next.set(key, node);
    });
    const before = shown.tree;
    [shown, controls] = [reply, next];
    drawing = true;
    knockon.show(before, reply.tree);
    drawing = false;
  }

  function receive(reply, request) {
    [text, inFlight] = [reply, null];
    draw();
    if (hasNews()) return sendChanges();
    // Browsers limit how often the address may change, so a drag writes it only as it pauses.
    writeAddress();
    // Asking again with the same words keeps any notice about them in sight.
    const state = request && !request.action ? request.state : shown.state;
    if (shown.waiting) poll = setTimeout(() => send({ state, action: null }), POLL_MS);
    mark();
    document.dispatchEvent(new Event("knockon:settled"));
  }

  function writeAddress() {
    const target = new URL(shown.address, location.href);
    const here = target.pathname.replace(/\/$/, "") === location.pathname.replace(/\/$/, "");
    try {
      if (here && target.href !== location.href) history.replaceState(history.state, "", target);
    } catch {
      setTimeout(writeAddress, 1000);
    }
  }

  /* Watching Dash's store notices a moved control a frame or two before a callback would. */
  function notice() {
    const values = {};
    for (const [key, node] of drawing ? [] : controls) {
      const live = window.dash_component_api.getLayout(node.props.id);
      const value = live?.props.value;
      if (!live || knockon.same(node.props.value ?? "", value ?? "")) continue;
      node.props.value = value;
      touched.add(key);
      const steps = node.props["data-steps"];
      values[node.props.id.control] = steps ? JSON.parse(steps)[value] : value;
    }
    if (Object.keys(values).length) set(values);
  }

  function triggers() {
    return window.dash_clientside.callback_context.triggered
      .filter((trigger) => trigger.prop_id.startsWith("{"))
      .map(({ prop_id, value }) => [JSON.parse(prop_id.slice(0, prop_id.lastIndexOf("."))), value]);
  }

  function clicks(read) {
    return () => {
      for (const [id, value] of triggers()) {
        if (id.sets && value && read(value) !== undefined) set({ [id.sets]: read(value) });
      }
    };
  }

  window.dash_clientside = window.dash_clientside || {};
  window.dash_clientside.knockon = {
    opened(reply) {
      if (!reply) return window.dash_clientside.no_update;
      clearTimeout(poll);
      [changes, touched, action] = [{}, new Set(), null];
      knockon.stopPlaying();
      if (!text) window.dash_stores[0].subscribe(notice);
      knockon.applyTheme();
      delete document.documentElement.dataset.leaving;
      receive(reply, null);
      return window.dash_clientside.no_update;
    },
    tappedNode: clicks((node) => node.key),
    clickedPoint: clicks((click) => click.points[0].id),
    clickedRow: clicks((cell) => cell.rowId),
  };

  Object.assign(knockon, {
    set,
    current: () => shown,
    redraw: () => text && draw(),
  });
})();
