const assert = require("node:assert/strict");
const { test } = require("node:test");
const { Navigation } = require("./scripts")("navigation").knockon;

const cascade = (state) => ({ address: "/cascade?x=1", state, bound: ["node"], carried: ["trigger", "rho"] });
const network = (state) => ({ address: "/network", state, bound: [], carried: [] });

function after(...pages) {
  const navigation = new Navigation();
  pages.forEach((page) => navigation.remember(page));
  return navigation;
}

test("the scenario follows the reader past a page that does not use it", () => {
  const navigation = after(cascade({ data: "a", trigger: ["ES", "IT"], rho: 0.35 }), network({ data: "a" }));
  assert.equal(navigation.addressOf("/policy?data=old"), "/policy?data=a&trigger=ES&trigger=IT&rho=0.35");
});

test("a page is found as it was left, in the latest period and without its round", () => {
  const left = cascade({ data: "a", period: "2007", tab: "all", node: "DE", round: 2 });
  const navigation = after(left, network({ data: "a", period: "2008" }));
  assert.equal(navigation.addressOf("/cascade"), "/cascade?data=a&period=2008&tab=all&node=DE");
});

test("another dataset forgets the banks, and keeps the rates", () => {
  const left = cascade({ data: "a", tab: "all", node: "DE", trigger: "ES", rho: 0.35 });
  assert.equal(after(left, network({ data: "b" })).addressOf("/cascade"), "/cascade?data=b&tab=all&rho=0.35");
});

test("a rate that is back at its default is not restored", () => {
  const policy = { ...cascade({ data: "a" }), address: "/policy" };
  assert.equal(after(cascade({ data: "a", rho: 0.35 }), policy).addressOf("/cascade"), "/cascade?data=a");
});

test("another dataset forgets her losses, and keeps her minimum", () => {
  const state = { data: "a", losses: "adverse", losses_version: "1f", fails_below: 8 };
  const left = { ...cascade(state), carried: ["losses", "losses_version", "fails_below"] };
  assert.equal(after(left).addressOf("/policy"), "/policy?data=a&losses=adverse&losses_version=1f&fails_below=8");
  assert.equal(after(left, network({ data: "b" })).addressOf("/policy"), "/policy?data=b&fails_below=8");
});

test("a reader of an earlier version stays on it, until she leaves it", () => {
  const earlier = { ...cascade({ data: "a", version: "1f", trigger: "ES" }), dataForLinks: "a@1f" };
  assert.equal(after(earlier).addressOf("/network"), "/network?data=a%401f&trigger=ES");
  const latest = { ...network({ data: "a", version: "2e" }), dataForLinks: "a" };
  assert.equal(after(earlier, latest).addressOf("/cascade"), "/cascade?data=a&trigger=ES");
});

test("the chosen bank goes between its own page and the network, within one dataset", () => {
  const bank = { address: "/risk/bank", state: { data: "a", bank: "DE" }, bound: ["bank"], carried: [] };
  assert.equal(after(bank).addressOf("/risk/network"), "/risk/network?data=a&node=DE");
  assert.equal(after(bank).addressOf("/risk/cascade"), "/risk/cascade?data=a");
  assert.equal(after(bank, network({ data: "a", node: "FR" })).addressOf("/risk/bank"), "/risk/bank?data=a&bank=FR");
  assert.equal(after(bank, cascade({ data: "b" })).addressOf("/risk/bank"), "/risk/bank?data=b");
});

test("a link to a bank takes the scenario along", () => {
  assert.equal(after(cascade({ data: "a", rho: 0.35 })).addressOf("/bank?", "A & B"), "/bank?data=a&rho=0.35&bank=A+%26+B");
});
