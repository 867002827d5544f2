/* What to ask the server for, and when. The state of a page is its URL parameters. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const POLL_MS = 400;
  const DATASET_PARAMETERS = ["data", "series", "panel"];

  /* The state that follows when `changes` are made to the page on screen.

     `page.bound` lists the parameters that mean nothing in another dataset, such as a bank's id.
     `page.resets` maps a parameter to those that may change without resetting it, and
     `page.clears` to those that mean nothing once it has changed. */
  function nextState(page, changes) {
    const state = { ...page.state };
    const changed = Object.keys(changes);
    const switchesDataset = changed.some((name) => DATASET_PARAMETERS.includes(name) && changes[name] !== state[name]);
    if (switchesDataset) {
      for (const name of page.bound) {
        if (name !== "data") delete state[name];
      }
    }
    for (const [name, harmless] of Object.entries(page.resets)) {
      if (changed.some((other) => !harmless.includes(other))) delete state[name];
    }
    for (const [name, dependants] of Object.entries(page.clears ?? {})) {
      if (name in changes && changes[name] !== state[name]) dependants.forEach((other) => delete state[other]);
    }
    return { ...state, ...changes };
  }

  /* Keeps one request in flight. Changes made meanwhile are merged, and go together when it
     returns, so a long drag keeps painting and settles as soon as it ends. */
  class RequestGate {
    #page = null;
    #changes = {};
    #action = null;
    #inFlight = null;
    #poll = null;
    #hooks;

    /* `send(request)` gives a promise of a reply, which `draw(reply)` shows and returns as a page.
       `settled()` follows a reply that left nothing to send, and `failed()` any error. */
    constructor(hooks) {
      this.#hooks = hooks;
    }

    get busy() {
      return Boolean(this.#inFlight || this.#page?.waiting);
    }

    /* Starts afresh on a page that has just opened. A reply to the last one will be ignored. */
    open(page) {
      clearTimeout(this.#poll);
      this.#page = page;
      this.#changes = {};
      this.#action = null;
      this.#inFlight = null;
      this.#carryOn(page.state);
    }

    change(values, action) {
      Object.assign(this.#changes, values);
      this.#action = action ?? this.#action;
      if (this.#page && !this.#inFlight && this.#hasPending()) this.#sendPending();
    }

    #hasPending() {
      return this.#action !== null || Object.keys(this.#changes).length > 0;
    }

    #sendPending() {
      const changes = this.#changes;
      const action = this.#action;
      this.#changes = {};
      this.#action = null;
      this.#send(nextState(this.#page, changes), action, changes);
    }

    async #send(state, action = null, changes = {}) {
      clearTimeout(this.#poll);
      const request = { path: this.#page.path, state, action };
      this.#inFlight = request;
      try {
        const reply = await this.#hooks.send(request);
        if (this.#inFlight !== request) return;
        this.#page = this.#hooks.draw(reply);
      } catch (error) {
        if (this.#inFlight !== request) return;
        // The changes go again with the next request. An action does not: it may have been done.
        this.#changes = { ...changes, ...this.#changes };
        this.#action = null;
        this.#inFlight = null;
        this.#hooks.failed(error);
        return;
      }
      this.#inFlight = null;
      // Polling with the state as it was sent keeps any notice about a bad value in sight.
      this.#carryOn(action ? this.#page.state : state);
    }

    #carryOn(stateToPoll) {
      if (this.#hasPending()) {
        this.#sendPending();
        return;
      }
      if (this.#page.waiting) this.#poll = setTimeout(() => this.#send(stateToPoll), POLL_MS);
      this.#hooks.settled();
    }
  }

  Object.assign(knockon, { nextState, RequestGate });
})();
