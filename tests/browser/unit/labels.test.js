const assert = require("node:assert/strict");
const { test } = require("node:test");
const { placeLabels, mentions } = require("./scripts")("labels").knockon;

const measure = (line) => 6 * line.length;
const ROOM = { w: 400, h: 300 };
const node = (text, x, y, more) => ({ text, x, y, r: 10, ...more });
const placed = (nodes, room = ROOM) => {
  const boxes = placeLabels(nodes, room, measure);
  return nodes.map((each) => boxes.get(each));
};

test("a label stands away from the middle, or under its node in a column", () => {
  const [left, under] = placed([node("Left", 100, 150), node("Column", 300, 150, { room: 80 })]);
  assert.deepEqual([left.x, left.y, under.x, under.y], [74, 150, 300, 168]);
});

test("a name that is too wide is folded, and loses no letter", () => {
  const texts = placed([node("Harbour & Merchants", 100, 50, { room: 80 }), node("中国农业发展银行北京分行", 300, 50, { room: 50 })]);
  assert.deepEqual(texts.map(({ text }) => text), ["Harbour &\nMerchants", "中国农业发展\n银行北京分行"]);
});

test("in a crowd no label covers another or leaves the picture, and the first has its place", () => {
  const crowd = Array.from({ length: 80 }, (_, i) => node(`Savings Bank ${i}`, (i * 137) % 400, (i * 71 + 150) % 300, { needed: i < 30 }));
  const boxes = placed(crowd);
  const shown = boxes.filter(Boolean);
  assert.ok(boxes[0] && shown.length > 20 && shown.length < 80);
  for (const a of shown) {
    assert.ok(a.x >= a.w / 2 && a.x + a.w / 2 <= ROOM.w && a.y >= a.h / 2 && a.y + a.h / 2 <= ROOM.h);
    const over = (b) => b !== a && Math.abs(a.x - b.x) < (a.w + b.w) / 2 && Math.abs(a.y - b.y) < (a.h + b.h) / 2;
    assert.ok(!shown.some(over));
  }
});

test("only a label that is needed may cover a node", () => {
  const under = node("", 200, 150, { r: 150 });
  assert.equal(placed([node("Name", 200, 150), under])[0], undefined);
  assert.equal(placed([node("Name", 200, 150, { needed: true }), under])[0].text, "Name");
});

test("a sentence names a bank only by its whole name", () => {
  assert.ok(mentions("B12 and B1's failure", "B1"));
  assert.ok(!mentions("B12 fails", "B1"));
});
