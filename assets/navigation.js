/* The top bar returns to each page as the reader left it, with the latest dataset and scenario. */
(function () {
  const knockon = (window.knockon = window.knockon || {});
  const SHARED = ["data", "period", "layer", "assume_capital"];
  const NEVER = ["version", "upload", "deleting", "round"];
  const LOST_MS = 20000;
  const left = new Map(); // by path: the last reply's words, and those that belong to its dataset
  let scenario = {};
  let data = null;

  const pathOf = (address) => new URL(address, location.href).pathname;

  function address(href, now) {
    const { state = {}, bound = [] } = left.get(pathOf(href)) || {};
    const stale = [...NEVER, ...SHARED, ...(state.data === now.data ? [] : bound)];
    const own = Object.entries(state).filter(([name]) => !stale.includes(name));
    const words = { ...Object.fromEntries(SHARED.map((name) => [name, now[name]])), ...Object.fromEntries(own), ...scenario };
    const pairs = Object.entries(words).flatMap(([name, value]) => [value ?? []].flat().map((word) => [name, word]));
    return `${pathOf(href)}?${new URLSearchParams(pairs)}`;
  }

  knockon.keepPlaces = (reply) => {
    const { state, bound, carried } = reply;
    if (state.data !== data) scenario = { ...scenario, trigger: undefined, bias: undefined };
    data = state.data;
    carried.forEach((name) => (scenario[name] = state[name]));
    left.set(pathOf(reply.address), { state, bound });
    knockon.visit(reply.tree[0], ({ props }) => {
      if (props.className === "section") props.href = address(props.href, state);
    });
  };

  // Until the next page comes, a click on this one would be lost.
  document.addEventListener("click", (event) => {
    if (!event.target.closest("a.section") || event.ctrlKey || event.metaKey || event.shiftKey) return;
    const marks = document.documentElement.dataset;
    marks.leaving = marks.busy = true;
    setTimeout(() => delete marks.leaving, LOST_MS);
  });
})();
