const assert = require("node:assert/strict");
const { test } = require("node:test");

const { bundles } = require("./scripts")("bundles").knockon;

const item = (path, size = 1) => ({ path, file: { size } });
const paths = (items) => items.map(({ path }) => path);
const file = (name) => ({ name, isFile: true, file: (give) => give({ size: 1 }) });
const many = (count) => Array.from({ length: count }, (_, i) => file(`${i}.zip`));

function folder(name, entries) {
  const left = [...entries];
  return { name, isDirectory: true, createReader: () => ({ readEntries: (give) => give(left.splice(0, 100)) }) };
}

test("a folder is read to its end and at any depth", async () => {
  const dropped = [folder("Q1", [...many(250), folder("late", [file("a.xbrl")])]), file("parents.csv")];
  const found = paths(await bundles.walk(dropped, 1000, () => {}));
  assert.equal(found.length, 252);
  assert.deepEqual([found[0], ...found.slice(-2)], ["parents.csv", "Q1/249.zip", "Q1/late/a.xbrl"]);
});

test("a folder past the limit is given up, and is seen to be past it", async () => {
  const found = await bundles.walk([folder("a", many(50)), folder("b", many(50))], 10, () => {});
  assert.equal(found.length, 11);
});

test("litter stays behind, and no file takes the place of another", () => {
  const dropped = ["Q1/Thumbs.db", "Q1/~$LE.xlsx", "Q1/.git/x", "Q1/LE.xlsx", "LE.zip", "le.zip", "LE.zip"];
  const sent = bundles.worthSending(dropped.map((path) => item(path)));
  assert.deepEqual(paths(sent), ["Q1/LE.xlsx", "LE.zip", "le (2).zip", "LE (3).zip"]);
});

test("small files share a request, and a large one has its own", () => {
  const items = [...Array.from({ length: 450 }, () => item("a")), item("large", 5e8), item("b")];
  assert.deepEqual(bundles.split(items).map(({ length }) => length), [200, 200, 50, 1, 1]);
});
