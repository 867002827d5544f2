/* Links to a bank's page, which components/bank_links.py puts in tables. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;

  function linked([text, bank]) {
    if (!bank) return text;
    // The arrow keys move through a grid, so its links are no stops for the Tab key.
    const props = { href: knockon.bankAddress(bank), className: "to-bank", tabIndex: -1, "data-bank": bank };
    return window.React.createElement("a", props, text);
  }

  window.dashAgGridComponentFunctions ??= {};
  window.dashAgGridComponentFunctions.BankNames = ({ value, data, colDef }) => {
    const parts = data?.[`${colDef.field}_banks`];
    return parts ? window.React.createElement("span", null, ...parts.map(linked)) : (value ?? "");
  };

  /* The quarter or the scenario may have moved since the link was drawn. */
  function freshLink(event) {
    const link = event.target.closest?.("a.to-bank");
    if (link) link.href = knockon.bankAddress(link.dataset.bank);
    return link;
  }

  document.addEventListener("pointerover", freshLink);
  document.addEventListener("focusin", freshLink);
  document.addEventListener(
    "click",
    (event) => {
      const link = freshLink(event);
      if (!link) return;
      event.stopPropagation(); // or the grid would take it for a click on the row too
      if (event.ctrlKey || event.metaKey || event.shiftKey) return;
      event.preventDefault();
      knockon.openBank(link.dataset.bank);
    },
    { capture: true },
  );
  document.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target.matches(".ag-cell")) event.target.querySelector("a.to-bank")?.click();
  });
})();
