/* Joins the other scripts to Dash: controls change the state, the server draws it, and the page is
   patched. Only this file and theme.js call Dash. components/callbacks.py is the other half.

   Dash loads scripts in alphabetical order, and this one needs those before it. */
(function () {
  const { knockon } = window;
  const flags = document.documentElement.dataset; // read by the style sheets
  const controls = new knockon.Controls();
  const navigation = new knockon.Navigation();
  const reader = new knockon.Reader();
  const gate = new knockon.RequestGate({ send, draw: drawReply, settled, failed, abandoned: () => reader.leave() });
  const delays = new knockon.Delays(gate);
  const gridUpdates = [];
  let lastReply = null; // as text, to draw again in another theme
  let lastResult = null; // the latest reply, if it held a result or a job has followed it
  let latestOpened = null;
  let routed = null; // the address as Dash's router last saw it
  let page = { tree: null, state: {} };

  const parsed = (reply) => JSON.parse(knockon.withColours(reply));
  const onScreen = (id) => window.dash_component_api.getLayout(id);
  // A copy, since components write into their properties and the tree is compared again later.
  const setProps = ({ id, props }) => window.dash_clientside.set_props(id, structuredClone(props));

  async function send(request) {
    controls.forgetMoves();
    flags.busy = true;
    const reply = await knockon.fetchView({ ...request, reader: reader.id });
    await knockon.librariesFor(reply);
    return reply;
  }

  function change(values, action) {
    if (!action && !Object.keys(values).length) return;
    gate.change(values, action);
    delays.asked();
  }

  function drawReply(reply) {
    readControls(); // a move that Dash has yet to report must not be drawn over
    draw(reply);
    delays.drawn();
    return page;
  }

  function settled() {
    // Browsers limit how often the address may change, so a drag writes it only as it pauses.
    writeAddress();
    flags.busy = gate.busy || delays.isLeaving;
    reader.waits(page.waiting);
    document.dispatchEvent(new Event("knockon:settled"));
  }

  function failed(error, action) {
    console.warn(error);
    flags.busy = false;
    delays.failed(error, action);
    return knockon.isAway(error);
  }

  function draw(reply) {
    const before = page.tree;
    lastReply = reply;
    page = parsed(reply);
    page.job = knockon.jobOn(page);
    if (!page.job) lastResult = knockon.resultOn(page) ? reply : null;
    else page.isOld = lastResult !== null && knockon.keepResult(page, parsed(lastResult), before);
    if (page.job && !page.isOld) lastResult = null;
    navigation.remember(page);
    knockon.visit(page.tree[0], ({ props }) => {
      if (props.className === "section") props.href = navigation.addressOf(props.href);
    });
    knockon.giveIds(page.tree);
    controls.adopt(page.tree);
    apply(knockon.updatesBetween(before, page.tree));
    return page;
  }

  function apply(updates) {
    fillGrids();
    for (const update of updates) {
      const { id, type, props, previous } = update;
      if (type === "Cytoscape" && props.elements) {
        props.elements = knockon.keepDrags(previous.elements, props.elements, onScreen(id).props.elements);
      }
      if (type === "AgGrid") gridUpdates.push(update);
      else setProps(update);
    }
    // Grids are slow to fill, and stand below the pictures, so they follow two frames behind.
    requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(fillGrids)));
  }

  function fillGrids() {
    gridUpdates.splice(0).forEach(setProps);
  }

  function writeAddress() {
    const target = new URL(page.address, location.href);
    const samePage = target.pathname.replace(/\/$/, "") === location.pathname.replace(/\/$/, "");
    if (!samePage || target.href === location.href) return;
    try {
      history.replaceState(history.state, "", target);
    } catch {
      setTimeout(writeAddress, 1000);
    }
  }

  function readControls() {
    const changes = controls.readChanges(onScreen);
    change(changes);
    // A drag over a job is not sent until it pauses, and she must see where she is dragging to.
    if (page.job) controls.boxesToMatch(changes).forEach(setProps);
  }

  async function opened(reply) {
    if (reply) {
      latestOpened = reply;
      await knockon.librariesFor(reply).catch(console.warn);
      if (reply === latestOpened) open(reply);
    }
    return window.dash_clientside.no_update;
  }

  function open(reply) {
    routed = location.href;
    lastResult = null;
    knockon.stopPlaying();
    knockon.applyTheme();
    delays.arrived();
    controls.forgetMoves();
    gate.open(draw(reply));
    delays.drawn();
  }

  /* A callback that puts what was clicked in the parameter that the component's id names. */
  function onClick(valueOf) {
    return () => {
      const { triggered, triggered_id: id } = window.dash_clientside.callback_context;
      const click = triggered[0]?.value;
      if (!id?.sets || !click || valueOf(click) === undefined) return;
      if (id.sets === "bank") openBank(valueOf(click));
      else change({ [id.sets]: valueOf(click) });
    };
  }

  const bankAddress = (bank) => navigation.addressOf(knockon.route("bank"), bank);

  function openBank(bank) {
    history.pushState({}, "", bankAddress(bank));
    window.scrollTo(0, 0);
    // The router would see no change, though the page has moved on since it opened.
    if (location.href === routed) return change({ bank });
    window.dispatchEvent(new PopStateEvent("popstate"));
  }

  // Dash's links keep a click from the browser. Its router ignores the address that it already has.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("#page a[href]");
    if (link && event.defaultPrevented && link.href !== routed) delays.leaving();
  });
  window.addEventListener("popstate", () => location.href !== routed && delays.leaving());

  // A hidden tab's timers may fire only once a minute.
  document.addEventListener("visibilitychange", () => document.hidden || gate.hurry());

  new MutationObserver((_, observer) => {
    if (!document.querySelector("#page > header")) return;
    document.getElementById("opening").remove();
    observer.disconnect();
  }).observe(document.getElementById("react-entry-point"), { childList: true, subtree: true });

  // After Dash's own scripts, which they would otherwise compete with.
  document.addEventListener("DOMContentLoaded", knockon.loadLibraries);

  window.dash_clientside ??= {};
  window.dash_clientside.knockon = {
    opened,
    movedControl: readControls,
    tappedNode: onClick((node) => node.key),
    clickedPoint: onClick((click) => click.points[0].id),
    clickedRow: onClick((cell) => cell.rowId),
  };

  Object.assign(knockon, {
    set(values, action) {
      if (action) readControls(); // a name that was just typed must go with it
      change(values, action);
    },
    current: () => page,
    isBehind: () => Object.keys(gate.unanswered).length > 0,
    bankAddress,
    openBank,
    addressOf: (href) => navigation.addressOf(href),
    redraw() {
      readControls();
      if (lastReply) draw(lastReply);
    },
  });
})();
