/* Loads scripts from assets/ as a page would, and gives what they put on `window`. */
module.exports = (...names) => {
  globalThis.window = globalThis;
  for (const name of names) require(`../../../assets/${name}.js`);
  return globalThis;
};
