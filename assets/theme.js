/* Light and dark. Plotly and Cytoscape cannot read CSS variables, so they are filled in here.
   components/opening.py chooses the theme, before anything is painted. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const root = document.documentElement;
  let colours = new Map();

  function colour(name) {
    if (!colours.get(name)) colours.set(name, getComputedStyle(root).getPropertyValue(name).trim());
    return colours.get(name);
  }

  knockon.colour = colour;
  knockon.withColours = (text) =>
    text.replace(/"var\((--[a-z0-9-]+)\)"/g, (whole, name) => (colour(name) ? `"${colour(name)}"` : whole));
  knockon.applyTheme = () => {
    if (root.dataset.mantineColorScheme === root.dataset.theme) return;
    window.dash_clientside.set_props("mantine", { forceColorScheme: root.dataset.theme });
  };
  knockon.switchTheme = () => {
    root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
    colours = new Map();
    knockon.applyTheme();
    knockon.redraw();
    localStorage.setItem("knockon-theme", root.dataset.theme); // last, since an office may forbid it
  };
})();
