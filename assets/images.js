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
    return knockon.cytoscapeIn(panel.querySelector(".network")).png({ scale: SCALE });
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
