/* What is typed or pasted into a grid. It is kept here, apart from the rows that the server draws,
   so that no redrawing, refusal or visit to another tab loses it. components/grids.py is the other half. */
(function () {
  const { knockon } = window;
  const MOST_LETTERS = 200000; // the server takes no larger request
  const typedByOrigin = new Map();
  let sentOrigin = null;

  const frame = () => document.querySelector("[data-origin]");

  function typedIn(origin) {
    if (!typedByOrigin.has(origin)) typedByOrigin.set(origin, new Map());
    return typedByOrigin.get(origin);
  }

  const gridApi = () => window.dash_ag_grid.getApi(JSON.parse(frame().dataset.grid));

  Object.assign(window.dashAgGridFunctions, {
    typedValue: ({ data, colDef }) => typedIn(data.origin).get(data.key) ?? data[colDef.field],
    keepTyped({ data, newValue }) {
      typedIn(data.origin).set(data.key, String(newValue ?? ""));
      return true;
    },
    isTyped: ({ data }) => typedIn(data.origin).has(data.key),
    // Only a hint: the server decides what is a number.
    isWords: ({ value }) => /\p{L}{2}|#/u.test(value),
  });

  document.addEventListener("paste", (event) => {
    if (!document.activeElement.closest("[data-origin] .ag-cell")) return;
    const text = event.clipboardData.getData("text/plain");
    const api = gridApi();
    const isOneCell = !/[\t\n]/.test(text.trim());
    if (!text || (isOneCell && api.getEditingCells().length)) return;
    event.preventDefault();
    const rows = [];
    api.forEachNodeAfterFilterAndSort(({ data }) => rows.push({ key: data.key, name: data.c0 }));
    const { cells, problem } = knockon.placePasted(text, rows, api.getFocusedCell().rowIndex);
    if (problem) return knockon.say(`${problem} Nothing was pasted.`, 8000);
    api.stopEditing(true);
    const typed = typedIn(frame().dataset.origin);
    cells.forEach(([key, cell]) => typed.set(key, cell));
    api.refreshCells({ force: true });
    knockon.say(`Pasted into ${cells.length} of ${rows.length} rows.`);
  });

  /* Asks the server for the action, with all that was typed. */
  knockon.sendTyped = (action) => {
    // A box or a cell that was being typed in reports its value first.
    setTimeout(() => {
      sentOrigin = frame().dataset.origin;
      const cells = Object.fromEntries(typedIn(sentOrigin));
      if (new Blob([JSON.stringify(cells)]).size <= MOST_LETTERS) return knockon.set({}, { ...action, cells });
      knockon.say("That is too much to send from the grid. Upload it as a file.", 8000);
    }, 150);
  };

  // The server leaves the grid only once it has saved what was sent.
  document.addEventListener("knockon:settled", () => {
    let stillThere = false;
    knockon.visit(knockon.current().tree, ({ props }) => (stillThere ||= "data-origin" in props));
    if (!stillThere) typedByOrigin.delete(sentOrigin);
    sentOrigin = null;
  });
})();
