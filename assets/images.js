/* Saves a panel's picture with its title, its legend and what the figures rest on. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const SCALE = 2;
  const MARGIN = 16;
  const LINE = 18;
  const SIGNS = { arrow: "→", line: "—", plus: "+", diamond: "◆", square: "■", triangle: "▲", cross: "✖" };

  function capture(panel) {
    const plot = panel.querySelector(".js-plotly-plot");
    if (plot) {
      const size = { width: plot.clientWidth, height: plot.clientHeight };
      return window.Plotly.toImage(plot, { format: "png", scale: SCALE, ...size });
    }
    const network = panel.querySelector(".network");
    return network ? knockon.cytoscapeIn(network).png({ scale: SCALE }) : traced(panel.querySelector(".waterfall"));
  }

  /* A waterfall is made of the page's own boxes and words, which are copied as they stand. */
  function traced(picture) {
    const frame = picture.getBoundingClientRect();
    const canvas = Object.assign(document.createElement("canvas"), { width: SCALE * frame.width, height: SCALE * frame.height });
    const pen = canvas.getContext("2d");
    pen.scale(SCALE, SCALE);
    pen.translate(-frame.left, -frame.top);
    pen.textBaseline = "middle";
    for (const part of picture.querySelectorAll("*")) {
      const style = getComputedStyle(part);
      const box = part.getBoundingClientRect();
      pen.fillStyle = style.backgroundColor;
      pen.fillRect(box.left, box.top, box.width, box.height);
      if (part.tagName !== "SPAN") continue;
      pen.fillStyle = style.color;
      pen.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
      pen.textAlign = style.textAlign === "right" ? "right" : "left";
      const lines = wrap(pen, part.textContent, box.width + 1);
      lines.forEach(({ text }, i) => pen.fillText(text, box[pen.textAlign], box.top + (box.height * (i + 0.5)) / lines.length));
    }
    return canvas.toDataURL("image/png");
  }

  function wrap(pen, words, width) {
    const lines = [""];
    for (const word of words.split(" ")) {
      const longer = `${lines.at(-1)} ${word}`.trim();
      if (pen.measureText(longer).width > width) lines.push(word);
      else lines[lines.length - 1] = longer;
    }
    return lines.filter(Boolean).map((text) => ({ text }));
  }

  function footer(panel, pen, width) {
    const keys = [...panel.querySelectorAll(".legend > span")].map((key) => {
      const mark = key.dataset.mark;
      return { text: key.textContent, sign: SIGNS[mark] || "●", mark };
    });
    const notes = [panel.querySelector(".caption")?.textContent || "", knockon.current().source];
    return [...keys, ...notes.flatMap((note) => wrap(pen, note, width))];
  }

  knockon.saveImage = async (_, button) => {
    const panel = button.closest(".panel");
    const picture = Object.assign(new Image(), { src: await capture(panel) });
    await picture.decode();
    const width = picture.width / SCALE;
    const height = picture.height / SCALE;
    const canvas = document.createElement("canvas");
    const pen = canvas.getContext("2d");
    const font = getComputedStyle(panel).fontFamily;
    pen.font = `12px ${font}`;
    const lines = footer(panel, pen, width);
    canvas.width = SCALE * (width + 2 * MARGIN);
    canvas.height = SCALE * (height + 3 * MARGIN + LINE * (lines.length + 1));
    pen.scale(SCALE, SCALE);
    pen.fillStyle = knockon.colour("--paper");
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(picture, MARGIN, MARGIN + LINE + 6, width, height);
    pen.fillStyle = knockon.colour("--ink");
    pen.font = `600 14px ${font}`;
    pen.fillText(panel.querySelector("h2").textContent, MARGIN, MARGIN + 10, width);
    pen.font = `12px ${font}`;
    lines.forEach(({ text, sign, mark }, i) => {
      const y = height + 2 * MARGIN + LINE * (i + 1.5);
      pen.fillStyle = sign === "●" ? mark : knockon.colour("--muted");
      if (sign) pen.fillText(sign, MARGIN, y);
      pen.fillStyle = knockon.colour("--muted");
      pen.strokeStyle = knockon.colour("--muted");
      if (sign === "●") pen.strokeText(sign, MARGIN, y);
      pen.fillText(text, MARGIN + (sign ? 18 : 0), y);
    });
    knockon.saveFile(canvas.toDataURL("image/png"), `knockon-${panel.dataset.panel}.png`);
  };
})();
