/* Keeps each network fitted to its panel, and lets the page scroll past it. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const LARGEST_FIT = 1.15;
  const seen = new WeakSet();

  // dash-cytoscape offers no handle on its graph, but Cytoscape leaves one on the container.
  knockon.cytoscapeIn = (box) => box.firstElementChild?._cyreg?.cy;

  function fit(cy) {
    cy.resize().fit(undefined, 10);
    if (cy.zoom() > LARGEST_FIT) cy.zoom(LARGEST_FIT).center();
  }

  function adopt(box) {
    const cy = knockon.cytoscapeIn(box);
    if (!cy || seen.has(cy)) return;
    seen.add(cy);
    cy.on("layoutstop", () => fit(cy));
    new ResizeObserver(() => cy.destroyed() || fit(cy)).observe(box);
  }

  new MutationObserver(() => document.querySelectorAll(".network").forEach(adopt)).observe(
    document.documentElement,
    { childList: true, subtree: true },
  );

  // The wheel zooms only with Ctrl held, as on a map.
  const passOver = (event) => !event.ctrlKey && event.target.closest?.(".network") && event.stopPropagation();
  document.addEventListener("wheel", passOver, { capture: true, passive: true });
})();
