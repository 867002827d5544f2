const assert = require("node:assert/strict");
const { test } = require("node:test");
const { giveIds, updatesBetween, keepDrags } = require("./scripts")("patch").knockon;

const div = (children, props) => ({ namespace: "dash_html_components", type: "Div", props: { children, ...props } });
const slider = (props) => ({ namespace: "dash_mantine_components", type: "Slider", props: { id: "rho", ...props } });

function updates(before, after) {
  giveIds(before);
  giveIds(after);
  return updatesBetween(before, after).map(({ id, props }) => [id, props]);
}

test("components are named after their position, unless they have an id", () => {
  const tree = [div(["text", div(null), slider()])];
  giveIds(tree);
  const [, inner, named] = tree[0].props.children;
  assert.deepEqual(inner.props, { children: null, id: "page-0-1", disable_n_clicks: true });
  assert.deepEqual(named.props, { id: "rho" });
});

test("only what changed is set, and a property that has gone is cleared", () => {
  const before = [div([div("3 fail"), slider({ value: 1, max: 1, disabled: true })])];
  const after = [div([div("4 fail"), slider({ value: 0, max: 1 })])];
  assert.deepEqual(updates(before, after), [
    ["page-0-0", { children: "4 fail" }],
    ["rho", { value: 0, disabled: null }],
  ]);
  assert.deepEqual(updates(after, structuredClone(after)), []);
});

test("children are replaced together when their number, text, key or id changes", () => {
  for (const children of [["a"], ["b", slider()], ["a", slider({ key: "k" })], ["a", slider({ id: "delta" })]]) {
    assert.deepEqual(updates([div(["a", slider()])], [div(children)]), [["page-0", { children }]]);
  }
});

test("the first page is set whole", () => {
  const after = [div("a")];
  assert.deepEqual(updates(null, after), [["page", { children: after }]]);
});

test("a component inside a property is replaced with that property", () => {
  const label = div("new");
  assert.deepEqual(updates([slider({ label: div("old") })], [slider({ label })]), [["rho", { label }]]);
});

test("an id that moves leaves its old place before it takes the new one", () => {
  assert.deepEqual(updates([div([]), div([slider()])], [div([slider()]), div(["none"])]), [
    ["page-1", { children: null }],
    ["page-0", { children: [slider()] }],
    ["page-1", { children: ["none"] }],
  ]);
});

test("a dragged node stays, unless the server moves it", () => {
  const node = (id, x) => ({ data: { id }, position: { x, y: 0 } });
  const edge = { data: { id: "ab" } };
  const before = [node("a", 1), node("b", 2), edge];
  const onScreen = [node("a", 50), node("b", 60), edge];
  const now = [node("a", 1), node("b", 3), node("c", 4), edge];
  assert.deepEqual(keepDrags(before, now, onScreen), [node("a", 50), node("b", 3), node("c", 4), edge]);
});
