/* Keeps each network fitted to its panel and labelled at any zoom, and lets the page scroll past it. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const LARGEST_FIT = 1.15;
  const FONT_SIZE = 12;
  const PADDING = 18;
  const SHRINKINGS = [1, 0.92, 0.84, 0.76];
  const JUSTIFIED = { "-1": "right", 0: "center", 1: "left" };
  const seen = new WeakSet();
  const pen = document.createElement("canvas").getContext("2d");

  // dash-cytoscape offers no handle on its graph, but Cytoscape leaves one on the container.
  knockon.cytoscapeIn = (box) => box.firstElementChild?._cyreg?.cy;

  function ruler(cy) {
    const family = cy.nodes().first().style("font-family");
    const widths = new Map();
    return (line, bold) => {
      const key = `${bold}${line}`;
      if (!widths.has(key)) {
        pen.font = `${bold ? 700 : 400} ${FONT_SIZE}px ${family}`;
        widths.set(key, pen.measureText(line).width);
      }
      return widths.get(key);
    };
  }

  /* The labels' places at this zoom and pan. A bank that the page's sentence names comes early. */
  function labelsAt(cy, { zoom, pan }, measure) {
    const sentence = document.querySelector(".lead")?.textContent ?? "";
    const nodes = cy.nodes().map((element) => {
      const { label, size, ring, rank, needed, room, chosen, heading, banks, title } = element.data();
      const names = banks?.map(({ name }) => name) ?? (title ? [title] : []);
      const { x, y } = element.position();
      return {
        element,
        rank,
        text: label,
        x: x * zoom + pan.x,
        y: y * zoom + pan.y,
        r: ((size + (ring ?? 0)) / 2) * zoom,
        room: room * zoom,
        bold: Boolean(chosen || heading),
        needed: Boolean(needed || chosen || names.some((name) => knockon.mentions(sentence, name))),
      };
    });
    nodes.sort((a, b) => b.needed - a.needed || a.rank - b.rank);
    return { nodes, boxes: knockon.placeLabels(nodes, { w: cy.width(), h: cy.height() }, measure) };
  }

  /* Letters keep their size on the screen, so zooming in makes room for more names. */
  function relabel(cy) {
    if (cy.destroyed() || cy.nodes().empty()) return;
    const zoom = cy.zoom();
    const { nodes, boxes } = labelsAt(cy, { zoom, pan: cy.pan() }, ruler(cy));
    cy.batch(() => {
      for (const node of nodes) {
        const box = boxes.get(node) ?? { text: "", x: node.x, y: node.y, across: 0 };
        const style = {
          label: box.text,
          "text-opacity": box.text ? 1 : 0, // an empty label would give way to the stylesheet's
          "font-size": FONT_SIZE / zoom,
          "line-height": knockon.LABEL_LINE / FONT_SIZE,
          "text-outline-width": 2 / zoom,
          "text-valign": "center",
          "text-justification": JUSTIFIED[box.across],
          "text-margin-x": (box.x - node.x) / zoom,
          "text-margin-y": (box.y - node.y) / zoom,
        };
        if (knockon.same(style, node.element.scratch("_label"))) continue;
        node.element.scratch("_label", style).style(style);
      }
    });
    // Cytoscape keeps a picture of each label, and would cut it to the box that it had before.
    cy.nodes().dirtyBoundingBoxCache().boundingBox({ useCache: false });
  }

  /* As large as the panel allows, or a little smaller if that leaves room for more names. */
  function fit(cy) {
    cy.resize();
    if (cy.nodes().empty() || !cy.width()) return;
    // The corners of a frame fix the scale, which must be the same in every period.
    const corners = cy.nodes("[?corner]");
    const box = (corners.empty() ? cy.nodes() : corners).boundingBox({ includeLabels: false, includeOverlays: false, includeUnderlays: false });
    const padding = corners.empty() ? 2 * PADDING : 0;
    const largest = Math.min((cy.width() - padding) / box.w, (cy.height() - padding) / box.h, LARGEST_FIT);
    const measure = ruler(cy);
    let best = { missing: Infinity };
    for (const share of corners.empty() ? SHRINKINGS : [1]) {
      const zoom = Math.max(largest * share, cy.minZoom());
      const pan = { x: (cy.width() - zoom * (box.x1 + box.x2)) / 2, y: (cy.height() - zoom * (box.y1 + box.y2)) / 2 };
      const { nodes, boxes } = labelsAt(cy, { zoom, pan }, measure);
      const unnamed = nodes.filter((node) => node.text && !boxes.has(node));
      const missing = unnamed.length + nodes.length * unnamed.filter((node) => node.needed).length;
      if (missing < best.missing) best = { missing, zoom, pan };
      if (!missing || (boxes.size >= knockon.MOST_LABELS && missing < nodes.length)) break;
    }
    cy.viewport(best);
    relabel(cy);
  }

  function adopt(box) {
    const cy = knockon.cytoscapeIn(box);
    if (!cy || seen.has(cy)) return;
    seen.add(cy);
    let frame = null;
    cy.on("add remove data position viewport", () => {
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(() => relabel(cy));
    });
    cy.on("layoutstop", () => fit(cy));
    new ResizeObserver(() => cy.destroyed() || fit(cy)).observe(box);
    knockon.nameOnHover(cy, box);
  }

  new MutationObserver(() => document.querySelectorAll(".network").forEach(adopt)).observe(
    document.documentElement,
    { childList: true, subtree: true },
  );

  // The wheel zooms only with Ctrl held, as on a map.
  const passOver = (event) => !event.ctrlKey && event.target.closest?.(".network") && event.stopPropagation();
  document.addEventListener("wheel", passOver, { capture: true, passive: true });
})();
