/* Brings into sight a doubted cell of her sheet, and what the server says of an action. */
(function () {
  let lastShown = "";
  let hasActed = false;

  /* The cell that she asked for, or else the first. */
  function show() {
    const sheet = document.querySelector(".sheet");
    const sought = sheet?.querySelector("td.is-sought");
    const cell = sought ?? sheet?.querySelector("td.is-doubt");
    // Only once for each cell, so that her own scrolling is not undone at every drawing.
    const key = cell ? [sheet.dataset.place, cell.dataset.cell, Boolean(sought)].join() : "";
    if (key === lastShown) return;
    lastShown = key;
    if (!cell) return;
    const frame = sheet.getBoundingClientRect();
    const box = cell.getBoundingClientRect();
    const isBeside = box.right > frame.right || box.left < frame.left;
    sheet.scrollBy(isBeside ? box.left - frame.left - frame.width / 2 : 0, box.top - frame.top - frame.height / 2);
    if (sought) cell.scrollIntoView({ block: "nearest" });
  }

  // Dash draws some time after a reply has come, so the document itself is watched.
  const watched = { subtree: true, childList: true, attributeFilter: ["data-cell"] };
  new MutationObserver(show).observe(document.documentElement, watched);
  document.addEventListener("knockon:settled", () => requestAnimationFrame(show));

  // The button that stores may stand far below the notice that answers it.
  document.addEventListener("click", (event) => {
    hasActed = Boolean(event.target.closest("button[data-action]"));
    if (event.target.closest(".finding p > button")) lastShown = ""; // she may ask for one cell twice
  });
  document.addEventListener("knockon:settled", () => {
    if (!hasActed) return;
    window.knockon.visit(window.knockon.current().tree, ({ props }) => {
      if (props.role !== "alert") return;
      hasActed = false;
      window.scrollTo(0, 0);
    });
  });
})();
