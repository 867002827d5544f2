const assert = require("node:assert/strict");
const { test } = require("node:test");
const { placePasted } = require("./scripts")("pasting").knockon;

const rows = ["Alpha", "Beta", "Gamma"].map((name) => ({ key: name[0], name }));
const placed = (text, at = 0) => Object.fromEntries(placePasted(text, rows, at).cells);

test("one column fills downwards, and an empty cell keeps its row", () => {
  assert.deepEqual(placed("1,5\r\n2\r\n", 1), { B: "1,5", G: "2" });
  assert.deepEqual(placed("1\n\n3\n"), { A: "1", B: "", G: "3" });
});

test("names and ids find their own rows, under any heading", () => {
  assert.deepEqual(placed("Bank\tLoss\ngamma\t3\nA\t1\n", 2), { G: "3", A: "1" });
  assert.deepEqual(placed("B\tBeta\t2\n"), { B: "2" });
});

test("nothing is pasted that could land on the wrong bank", () => {
  const refusals = {
    "Loss\n1\n2\n3\n": /4 cells were copied, but there is room for 3/,
    "Delta\t1\nAlpha\t2\n": /“Delta”/,
    "Alpha\t1\nA\t2\n": /“A” was copied twice/,
    "Alpha\t1\t2\n": /Several columns/,
  };
  for (const [text, cause] of Object.entries(refusals)) {
    const { cells, problem } = placePasted(text, rows, 0);
    assert.equal(cells, undefined);
    assert.match(problem, cause);
  }
});

test("a name that two banks share finds neither", () => {
  assert.match(placePasted("Alpha\t1", [...rows, { key: "A2", name: "Alpha" }], 0).problem, /“Alpha”/);
});
