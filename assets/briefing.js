/* Saves a briefing as soon as its job has made it. pages/briefing/making.py is the other half. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;

  document.addEventListener("knockon:settled", () => {
    let format;
    knockon.visit(knockon.current().tree, ({ props }) => (format ??= props["data-made"]));
    if (!format || knockon.current().isOld) return;
    knockon.download({ route: "download/briefing", format });
    knockon.set({ make: "" });
  });
})();
