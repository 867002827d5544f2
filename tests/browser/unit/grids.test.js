const assert = require("node:assert/strict");
const { test } = require("node:test");
const { formatNumber } = require("./scripts")("grids").dashAgGridFunctions;

test("a column has one number of decimals, with separators and a true minus", () => {
  assert.equal(formatNumber(1234567.891, 1, ""), "1,234,567.9");
  assert.equal(formatNumber(-2, 2, ""), "−2.00");
  assert.equal(formatNumber(0, 1, ""), "0.0");
});

test("a small figure does not read as zero", () => {
  assert.equal(formatNumber(0.06, 1, ""), "0.1");
  assert.equal(formatNumber(0.032, 1, ""), "0.03");
  assert.equal(formatNumber(-0.000012, 1, ""), "−1.2e−5");
});

test("a missing value is the column's blank, and text stays text", () => {
  assert.equal(formatNumber(null, 1, "none"), "none");
  assert.equal(formatNumber("007", 1, ""), "007");
});
