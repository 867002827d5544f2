/* Joins the other scripts to Dash: controls change the state, the server draws it, and the page is
   patched. Only this file and theme.js call Dash. components/callbacks.py is the other half.

   Dash loads scripts in alphabetical order, and this one needs those before it. */
(function () {
  const { knockon } = window;
  const LONGEST_NAVIGATION_MS = 20000;
  const flags = document.documentElement.dataset; // read by the style sheets
  const controls = new knockon.Controls();
  const navigation = new knockon.Navigation();
  const gate = new knockon.RequestGate({ send, draw: drawReply, settled, failed });
  const gridUpdates = [];
  let lastReply = null; // as text, to draw again in another theme
  let routed = null; // the address as Dash's router last saw it
  let page = { tree: null, state: {} };

  const onScreen = (id) => window.dash_component_api.getLayout(id);
  // A copy, since components write into their properties and the tree is compared again later.
  const setProps = ({ id, props }) => window.dash_clientside.set_props(id, structuredClone(props));

  function send(request) {
    controls.forgetMoves();
    flags.busy = true;
    return knockon.fetchView(request);
  }

  function drawReply(reply) {
    readControls(); // a move that Dash has yet to report must not be drawn over
    return draw(reply);
  }

  function settled() {
    // Browsers limit how often the address may change, so a drag writes it only as it pauses.
    writeAddress();
    flags.busy = gate.busy;
    document.dispatchEvent(new Event("knockon:settled"));
  }

  function failed(error) {
    console.warn(error);
    flags.busy = false;
    knockon.say("The server did not answer, so the figures are out of date. Try again or reload.", 0);
  }

  function draw(reply) {
    const before = page.tree;
    lastReply = reply;
    page = JSON.parse(knockon.withColours(reply));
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
    if (Object.keys(changes).length) gate.change(changes);
  }

  function opened(reply) {
    if (reply) {
      routed = location.href;
      knockon.stopPlaying();
      knockon.applyTheme();
      delete flags.leaving;
      controls.forgetMoves();
      gate.open(draw(reply));
    }
    return window.dash_clientside.no_update;
  }

  /* A callback that puts what was clicked in the parameter that the component's id names. */
  function onClick(valueOf) {
    return () => {
      const { triggered, triggered_id: id } = window.dash_clientside.callback_context;
      const click = triggered[0]?.value;
      if (!id?.sets || !click || valueOf(click) === undefined) return;
      if (id.sets === "bank") openBank(valueOf(click));
      else gate.change({ [id.sets]: valueOf(click) });
    };
  }

  // Until the next page comes, a click on this one would be lost.
  function leave() {
    flags.leaving = true;
    flags.busy = true;
    setTimeout(() => delete flags.leaving, LONGEST_NAVIGATION_MS);
  }

  const bankAddress = (bank) => navigation.addressOf(knockon.route("bank"), bank);

  function openBank(bank) {
    history.pushState({}, "", bankAddress(bank));
    window.scrollTo(0, 0);
    // The router would see no change, though the page has moved on since it opened.
    if (location.href === routed) return gate.change({ bank });
    leave();
    window.dispatchEvent(new PopStateEvent("popstate"));
  }

  document.addEventListener("click", (event) => {
    const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey;
    if (event.target.closest("a.section") && !opensElsewhere) leave();
  });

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
      gate.change(values, action);
    },
    current: () => page,
    bankAddress,
    openBank,
    addressOf: (href) => navigation.addressOf(href),
    redraw: () => lastReply && drawReply(lastReply),
  });
})();
