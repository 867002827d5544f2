const assert = require("node:assert/strict");
const { test } = require("node:test");
const { nextState, RequestGate } = require("./scripts")("requests").knockon;

const page = (state, more) => ({
  path: "/cascade",
  state,
  bound: ["data", "trigger"],
  resets: { round: ["node"] },
  waiting: false,
  ...more,
});

/* A gate on an open page, whose requests the test answers by hand. */
function opened(first = page({ lambda: 1 })) {
  const sent = [];
  const events = [];
  const replies = [];
  const gate = new RequestGate({
    send(request) {
      sent.push(request);
      return new Promise((resolve, reject) => replies.push({ resolve, reject }));
    },
    draw(reply) {
      events.push(`draw ${reply.state.lambda}`);
      return reply;
    },
    settled: () => events.push("settled"),
    failed(error) {
      events.push("failed");
      return error.status === 0;
    },
    abandoned: () => events.push("abandoned"),
  });
  gate.open(first);
  events.length = 0;
  const answer = async (reply) => replies.shift().resolve(reply);
  const fail = async (status = 500) => replies.shift().reject({ status });
  return { gate, sent, events, answer, fail };
}

test("another dataset drops the bank, and keeps the rest", () => {
  const shown = page({ data: "a", trigger: "IT", rho: 0.3 });
  assert.deepEqual(nextState(shown, { data: "b" }), { data: "b", rho: 0.3 });
  assert.deepEqual(nextState(shown, { data: "a" }), shown.state);
  assert.deepEqual(nextState(shown, { series: "s" }), { data: "a", rho: 0.3, series: "s" });
});

test("the round is reset by a new scenario, but not by choosing a node", () => {
  const shown = page({ round: 2 });
  assert.deepEqual(nextState(shown, { rho: 0.1 }), { rho: 0.1 });
  assert.deepEqual(nextState(shown, { node: "DE" }), { round: 2, node: "DE" });
  assert.deepEqual(nextState(shown, { round: 3 }), { round: 3 });
  assert.deepEqual(nextState(shown, {}), { round: 2 });
});

test("a drag has one request in flight, paints each reply and ends on its last value", async () => {
  const { gate, sent, events, answer } = opened();
  for (const lambda of [0.9, 0.8, 0.7]) gate.change({ lambda });
  assert.deepEqual(sent, [{ path: "/cascade", state: { lambda: 0.9 }, action: null }]);
  await answer(page({ lambda: 0.9 }));
  assert.deepEqual(sent[1].state, { lambda: 0.7 });
  assert.equal(gate.busy, true);
  await answer(page({ lambda: 0.7 }));
  assert.deepEqual(events, ["draw 0.9", "draw 0.7", "settled"]);
  assert.equal(sent.length, 2);
  assert.equal(gate.busy, false);
});

test("an error releases the gate, and the change goes again but the action does not", async () => {
  const { gate, sent, events, fail } = opened();
  gate.change({ lambda: 0.5, rho: 0.1 }, { name: "delete" });
  gate.change({ rho: 0.2 });
  await fail();
  assert.deepEqual(events, ["failed"]);
  assert.equal(gate.busy, false);
  gate.change({ delta: 0.3 });
  assert.deepEqual(sent[1], { path: "/cascade", state: { lambda: 0.5, rho: 0.2, delta: 0.3 }, action: null });
});

test("a reply that cannot be drawn releases the gate too", async () => {
  const { gate, events, answer } = opened();
  gate.change({ lambda: 0.5 });
  await answer({});
  assert.deepEqual(events, ["failed"]);
  assert.equal(gate.busy, false);
});

test("a late reply or error for the previous page is ignored, and its jobs are given up", async () => {
  const { gate, events, answer, fail } = opened();
  for (const finish of [() => answer(page({ lambda: 0.5 })), fail]) {
    gate.change({ lambda: 0.5 });
    gate.open(page({}, { path: "/policy" }));
    await finish();
  }
  assert.deepEqual(events, ["settled", "abandoned", "settled", "abandoned"]);
});

test("a job is polled with what was asked, and an action is not repeated", async (context) => {
  const timers = [];
  context.mock.method(globalThis, "setTimeout", (callback) => timers.push(callback));
  const { gate, sent, answer } = opened();
  gate.change({ lambda: "junk" });
  await answer(page({ lambda: 1 }, { waiting: true }));
  assert.equal(gate.busy, true);
  timers.pop()();
  assert.deepEqual(sent[1].state, { lambda: "junk" });
  gate.change({}, { name: "rerun" });
  await answer(page({ lambda: 1 }, { waiting: true }));
  assert.deepEqual(sent[2].action, { name: "rerun" });
  await answer(page({ lambda: 0.4 }, { waiting: true }));
  timers.pop()();
  assert.deepEqual(sent[3], { path: "/cascade", state: { lambda: 0.4 }, action: null });
  await answer(page({ lambda: 0.4 }));
  assert.equal(timers.length, 0);
});

test("other losses drop the version that pinned the last, and a new scale keeps it", () => {
  const pinned = page({ losses: "adverse", losses_version: "1f" }, { clears: { losses: ["losses_version"] } });
  assert.deepEqual(nextState(pinned, { losses: "severe" }), { losses: "severe" });
  assert.equal(nextState(pinned, { loss_scale: 2 }).losses_version, "1f");
});

function heldTimers(context) {
  const timers = [];
  context.mock.method(globalThis, "setTimeout", (run, after) => timers.push({ run, after }));
  return timers;
}

test("polls are quick at first, and leaving the page gives up its job", async (context) => {
  const timers = heldTimers(context);
  const waiting = page({}, { waiting: true });
  const { gate, events, answer } = opened(waiting);
  for (let poll = 0; poll < 12; poll += 1) {
    timers.at(-1).run();
    await answer(waiting);
  }
  assert.ok(timers[0].after < 100 && timers.at(-1).after === 800);
  gate.open(page({}, { path: "/policy" }));
  assert.deepEqual(events.slice(-2), ["abandoned", "settled"]);
});

test("a page that is slow to draw polls a long job less often, and a short one as quickly", async (context) => {
  const timers = heldTimers(context);
  let now = 0;
  context.mock.method(Date, "now", () => now);
  const waiting = page({}, { waiting: true });
  const { answer } = opened(waiting);
  for (const milliseconds of [...Array(10).fill(600), 9000]) {
    timers.at(-1).run();
    now += milliseconds;
    await answer(waiting);
  }
  assert.ok(timers[1].after < 200);
  assert.deepEqual([timers.at(-2).after, timers.at(-1).after], [2400, 4000]);
});

test("a drag over a running job starts the next only when it pauses, but Cancel goes at once", (context) => {
  const timers = heldTimers(context);
  const running = page({ lambda: 1 }, { waiting: true, job: { stopped: "" } });
  const { gate, sent } = opened(running);
  for (const lambda of [0.9, 0.8]) gate.change({ lambda });
  assert.deepEqual([sent, gate.busy], [[], true]);
  timers.at(-1).run();
  assert.deepEqual(sent[0].state, { lambda: 0.8 });
  const other = opened(running);
  other.gate.change({}, { name: "cancel" });
  assert.equal(other.sent.length, 1);
});

test("a server that is away is asked again, with the changes and without the action", async (context) => {
  const timers = heldTimers(context);
  const { gate, sent, answer, fail } = opened();
  gate.change({ lambda: 0.5 }, { name: "delete" });
  await fail(0);
  assert.deepEqual(gate.unanswered, { lambda: 0.5 });
  timers.pop().run();
  assert.deepEqual(sent[1], { path: "/cascade", state: { lambda: 0.5 }, action: null });
  await answer(page({ lambda: 0.5 }));
  assert.deepEqual(gate.unanswered, {});
  gate.change({ lambda: 0.4 });
  await fail(500);
  assert.equal(timers.length, 0, "a fault is not asked for again and again");
});
