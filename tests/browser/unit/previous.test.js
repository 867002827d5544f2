const assert = require("node:assert/strict");
const { test } = require("node:test");
const { keepResult, jobOn, statusOf } = require("./scripts")("patch", "requests", "previous", "status").knockon;

const node = (className, children, more) => ({ namespace: "html", type: "Div", props: { className, children, ...more } });
const JOB = { key: "k", done: 0.5, message: "Drawing", stopped: "" };

function page(lead, notices, panels, marks) {
  const tree = [node("badge", lead), node("lead", lead), node("notices", notices), node("panels", panels, marks)];
  return { tree, state: { data: "a" } };
}

const slider = (value) => node("", null, { id: { control: "round" }, value });
const result = () => page("Seven fail.", [node("notice assumed", "200 draws")], [slider(1)], { "data-result": "a" });
function awaiting(subject) {
  const notices = [node("notice", "A bad value"), node("notice assumed", "5,000 draws")];
  return page("Who fails?", notices, [node("job", null, { "data-job": JSON.stringify(JOB) })], { "data-awaits": subject });
}
const status = (now) => statusOf({ page: result(), unanswered: {}, ...now });

test("an old result keeps its own sentence and assumptions, and a slider in it stays where she put it", () => {
  const next = awaiting("a");
  assert.deepEqual(jobOn(next), JOB);
  assert.equal(keepResult(next, result(), [slider(3)]), true);
  const [, lead, notices, panels] = next.tree.map(({ props }) => props.children);
  assert.equal(lead, "Seven fail.");
  assert.deepEqual(notices.map(({ props }) => props.children), ["A bad value", "200 draws"]);
  assert.equal(panels[0].props.value, 3);
});

test("a result about something else is not kept", () => {
  const next = awaiting("b");
  assert.equal(keepResult(next, result(), []), false);
  assert.deepEqual(next, awaiting("b"));
});

test("figures are old once a change is slow or has failed, and hidden if the dataset has changed", () => {
  assert.deepEqual(status({ unanswered: { rho: 1 } }), { old: "", card: null });
  assert.equal(status({ unanswered: { rho: 1 }, isSlow: true }).old, "marked");
  assert.equal(status({ unanswered: { rho: 1 }, failure: { status: 500 } }).old, "marked");
  assert.equal(status({ unanswered: { data: "b" }, isSlow: true }).old, "hidden");
  assert.equal(status({ failure: { status: 0 } }).old, "", "a lost poll leaves the figures right");
});

test("each failure offers what can mend it", () => {
  const offered = (code) => status({ failure: { status: code } }).card.button[0];
  assert.deepEqual([0, 502, 401, 500].map(offered), ["Try now", "Try now", "Reload", "Try again"]);
});
