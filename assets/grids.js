/* Functions that components/grids.py names in its column definitions. */
const knockonFormats = new Map(); // making one takes far longer than using it
window.dashAgGridFunctions = {
  formatNumber(value, places, blank) {
    if (value === null || value === undefined) return blank;
    if (typeof value !== "number") return value;
    // A small figure must not read as zero.
    const hidden = value !== 0 && Math.abs(value) < 0.5 * 10 ** -places;
    if (hidden && Math.abs(value) < 1e-4) return value.toExponential(1).replaceAll("-", "−");
    const digits = hidden
      ? { maximumSignificantDigits: 1 }
      : { minimumFractionDigits: places, maximumFractionDigits: places };
    const key = hidden ? "hidden" : places;
    if (!knockonFormats.has(key)) knockonFormats.set(key, new Intl.NumberFormat("en-GB", digits));
    return knockonFormats.get(key).format(value).replace("-", "−");
  },
};
