/* Where cells that were copied from a spreadsheet belong in a grid with one column to type in. */
(function () {
  window.knockon ??= {};
  const folded = (text) => String(text).trim().toLowerCase();

  function linesOf(text) {
    const lines = text.replace(/\r?\n$/, "").split(/\r?\n/);
    return lines.map((line) => line.split("\t").map((cell) => cell.trim()));
  }

  /* `rows` are the grid's `{key, name}` in the order shown, and `at` is the one in focus.

     Gives the text for each key as `cells`, or else a `problem` and no cells at all: a column
     that is out by one row would give every bank its neighbour's loss. */
  function placePasted(text, rows, at) {
    const lines = linesOf(text);
    if (lines.some((line) => line.length > 1)) return byName(lines, rows);
    const room = rows.length - at;
    if (lines.length > room) return { problem: `${lines.length} cells were copied, but there is room for ${room}.` };
    return { cells: lines.map(([cell], index) => [rows[at + index].key, cell]) };
  }

  function byName(lines, rows) {
    const keys = new Map();
    for (const { key, name } of rows) keys.set(folded(name), keys.has(folded(name)) ? null : key);
    for (const { key } of rows) keys.set(folded(key), key);
    const filled = lines.filter((line) => line.some(Boolean));
    const keyOf = (line) => keys.get(folded(line[0]));
    const isHeading = filled.length > 1 && !keyOf(filled[0]) && /\p{L}{2}/u.test(filled[0].at(-1));
    const body = filled.slice(isHeading ? 1 : 0);
    const unknown = body.filter((line) => !keyOf(line)).map(([name]) => `“${name}”`);
    if (unknown.length) return { problem: `No single row is named ${unknown.slice(0, 4).join(" or ")}.` };
    const found = body.map(keyOf);
    const twice = body.find((line, index) => found.indexOf(found[index]) < index);
    if (twice) return { problem: `“${twice[0]}” was copied twice.` };
    if (body.some((line) => line.slice(1, -1).some((cell) => /^[-\d\s.,%]+$/.test(cell)))) {
      return { problem: "Several columns of figures were copied. Copy only the names and the losses." };
    }
    return { cells: body.map((line) => [keyOf(line), line.at(-1)]) };
  }

  window.knockon.placePasted = placePasted;
})();
