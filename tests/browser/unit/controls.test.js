const assert = require("node:assert/strict");
const { test } = require("node:test");
const { Controls, withDecimalPoint } = require("./scripts")("patch", "controls").knockon;

const control = (value, more) => ({
  namespace: "dash_mantine_components",
  type: "Slider",
  props: { id: { control: "rho", kind: "slider" }, value, ...more },
});

function drawn(component) {
  const controls = new Controls();
  controls.adopt([component]);
  return controls;
}

test("a move is reported once, and what the server drew is no move", () => {
  const controls = drawn(control(0.1));
  assert.deepEqual(controls.readChanges(() => control(0.1)), {});
  assert.deepEqual(controls.readChanges(() => undefined), {});
  assert.deepEqual(controls.readChanges(() => control(0)), { rho: 0 });
  assert.deepEqual(controls.readChanges(() => control(0)), {});
  assert.deepEqual(drawn(control("")).readChanges(() => control(null)), {});
});

test("a slider over periods reports the period", () => {
  const controls = drawn(control(0, { "data-steps": '["2007Q3", "2007Q4"]' }));
  assert.deepEqual(controls.readChanges(() => control(1)), { rho: "2007Q4" });
});

test("a late reply does not pull a slider back, but the reply to its move does set it", () => {
  const controls = drawn(control(0.1));
  controls.readChanges(() => control(0.5));
  const late = control(0.2);
  controls.adopt([late]);
  assert.equal(late.props.value, 0.5);
  controls.forgetMoves();
  const corrected = control(0.4);
  controls.adopt([corrected]);
  assert.equal(corrected.props.value, 0.4);
});

test("a slider's box follows it, which is no move of the box, and a late reply leaves it there", () => {
  const box = (value) => control(value, { id: { control: "rho", kind: "box" } });
  const controls = new Controls();
  controls.adopt([control(0.1), box(0.1)]);
  const changes = controls.readChanges(({ kind }) => (kind === "box" ? box(0.1) : control(0.5)));
  assert.deepEqual(controls.boxesToMatch(changes), [{ id: box().props.id, props: { value: 0.5 } }]);
  assert.deepEqual(controls.readChanges(() => control(0.5)), {});
  const late = box(0.1);
  controls.adopt([control(0.1), late]);
  assert.equal(late.props.value, 0.5);
  assert.deepEqual(controls.boxesToMatch({ rho: 0.5, period: "2007Q4" }), []);
});

test("a pasted comma is a decimal mark unless it may separate thousands", () => {
  const decimals = { "0,35": "0.35", "0,125": "0.125", "-12,5": "-12.5", "1,2345": "1.2345", "8,5 %": "8.5 %" };
  for (const [pasted, number] of Object.entries(decimals)) assert.equal(withDecimalPoint(pasted), number);
  for (const pasted of ["1,234", "1,234,567", "0.35", ",", "a,5", null]) assert.equal(withDecimalPoint(pasted), null);
});
