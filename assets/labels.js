/* Finds each label of a network a place beside its node, where it covers no other. In pixels of the
   screen. It touches neither Cytoscape nor the document. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const LINE = 14;
  const GAP = 3;
  const MOST_LABELS = 32; // more would hide the links, so only those that are needed go past it
  const LEAST_TO_WRAP = 50;
  const SIDES = [[0, 1], [0, -1], [1, 0], [-1, 0], [1, 1], [-1, 1], [1, -1], [-1, -1]];
  // After a space or a hyphen, or between characters of a script that has no spaces.
  const BREAKS = /(?<=[ -])|(?<=[\p{sc=Han}\p{sc=Katakana}\p{sc=Hiragana}])/u;

  /* The widest line, broken in two as evenly as it can be. */
  function folded(lines, measure) {
    const widths = lines.map(measure);
    const at = widths.indexOf(Math.max(...widths));
    const parts = lines[at].split(BREAKS);
    if (parts.length < 2 || widths[at] < LEAST_TO_WRAP) return null;
    const halves = parts.slice(1).map((_, i) => [parts.slice(0, i + 1), parts.slice(i + 1)].map((half) => half.join("").trim()));
    const widest = (pair) => Math.max(...pair.map(measure));
    const best = halves.reduce((a, b) => (widest(b) < widest(a) ? b : a));
    return [...lines.slice(0, at), ...best, ...lines.slice(at + 1)];
  }

  /* The label as it is, and on one or two more lines. Those within the node's `room` come first. */
  function shapesOf({ text, room, bold }, measure) {
    const width = (line) => measure(line, bold);
    const shapes = [];
    for (let lines = text.split("\n"); lines && shapes.length < 3; lines = folded(lines, width)) {
      shapes.push({ text: lines.join("\n"), w: Math.max(...lines.map(width)) + 2 * GAP, h: LINE * lines.length });
    }
    const fits = (shape) => !room || shape.w <= room;
    return [...shapes.filter(fits), ...shapes.filter((shape) => !fits(shape)).reverse()];
  }

  /* In a column a label goes under its node, and elsewhere away from the middle of the picture. */
  function sidesOf(node, bounds) {
    if (node.room) return SIDES;
    const outward = ([across, down]) => {
      const along = (across * (node.x - bounds.w / 2)) / bounds.w + (down * (node.y - bounds.h / 2)) / bounds.h;
      return across && down ? along - 2 : along;
    };
    return [...SIDES].sort((a, b) => outward(b) - outward(a));
  }

  function placesOf(node, bounds, measure) {
    const shapes = shapesOf(node, measure);
    const boxes = sidesOf(node, bounds).flatMap(([across, down]) => {
      const reach = across && down ? node.r * 0.75 : node.r + 1;
      return shapes.map((shape) => {
        const x = node.x + across * (reach + shape.w / 2);
        // Above or below its node, a label may slide a little to stay in the picture.
        const inside = Math.min(Math.max(x, shape.w / 2), bounds.w - shape.w / 2);
        const slides = !across && Math.abs(inside - x) < shape.w / 3;
        return { ...shape, across, x: slides ? inside : x, y: node.y + down * (reach + shape.h / 2) };
      });
    });
    // A label that has several lines already is easier to read on another side than folded again.
    if (!node.room && node.text.includes("\n")) boxes.sort((a, b) => a.h - b.h);
    return boxes.filter(({ x, y, w, h }) => x >= w / 2 && y >= h / 2 && x <= bounds.w - w / 2 && y <= bounds.h - h / 2);
  }

  // One straight under another would read as its next line.
  const overlap = (a, b) => Math.abs(a.x - b.x) < (a.w + b.w) / 2 && Math.abs(a.y - b.y) < (a.h + b.h) / 2 + 2 * GAP;

  function covers(box, node) {
    const across = Math.max(Math.abs(box.x - node.x) - box.w / 2, 0);
    const down = Math.max(Math.abs(box.y - node.y) - box.h / 2, 0);
    return across ** 2 + down ** 2 < node.r ** 2;
  }

  /* A box `{text, x, y, w, h, across}` for each node `{text, x, y, r, needed, room, bold}` that has
     room for one, earlier nodes first. A `needed` label may cover a node, but none covers a label. */
  function placeLabels(nodes, bounds, measure) {
    const placed = new Map();
    const clear = new Map();
    const inTheWay = (box, own) => [...placed.keys()].filter((other) => other !== own && overlap(box, placed.get(other)));

    function take(node, boxes) {
      const free = boxes.find((box) => !inTheWay(box, node).length);
      if (free) placed.set(node, free);
      return Boolean(free);
    }

    function displace(node, box) {
      const others = inTheWay(box, node);
      if (others.length !== 1) return false;
      placed.set(node, box);
      return take(others[0], clear.get(others[0])) || !placed.delete(node);
    }

    for (const node of nodes.filter(({ text }) => text)) {
      if (placed.size >= MOST_LABELS && !node.needed && !node.room) continue;
      const all = placesOf(node, bounds, measure);
      const boxes = all.filter((box) => !nodes.some((other) => other !== node && covers(box, other)));
      clear.set(node, boxes);
      if (take(node, boxes) || boxes.some((box) => displace(node, box))) continue;
      if (node.needed && !take(node, all)) all.some((box) => displace(node, box));
    }
    return placed;
  }

  /* Whether the sentence holds the name as a whole: B1 is not in "B12 fails". */
  function mentions(sentence, name) {
    const isLetter = (letter) => /[\p{L}\p{N}]/u.test(letter ?? "");
    const parts = sentence.split(name);
    return parts.slice(1).some((after, i) => !isLetter(parts[i].at(-1)) && !isLetter(after[0]));
  }

  Object.assign(knockon, { placeLabels, mentions, MOST_LABELS, LABEL_LINE: LINE });
})();
