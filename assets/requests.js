/* What to ask the server for, and when. The state of a page is its URL parameters. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const FIRST_POLL_MS = 80;
  const LONGEST_POLL_MS = 800;
  const LONGEST_REST_MS = 4000;
  const DRAG_PAUSE_MS = 250;
  const LONGEST_RETRY_MS = 4000;
  const DATASET_PARAMETERS = ["data", "series", "panel"];

  /* Most jobs are short, so the first polls are quick. */
  const pauseAfter = (polls) => Math.min(FIRST_POLL_MS * 1.4 ** polls, LONGEST_POLL_MS);

  /* A large page is drawn afresh for each poll, which takes time from the long job that it awaits. */
  function pauseAfterReply(polls, replyMilliseconds) {
    const usual = pauseAfter(polls);
    if (usual < LONGEST_POLL_MS) return usual;
    return Math.max(usual, Math.min(4 * replyMilliseconds, LONGEST_REST_MS));
  }

  const switchesDataset = (state, changes) => DATASET_PARAMETERS.some((name) => name in changes && changes[name] !== state[name]);

  /* The state that follows when `changes` are made to the page on screen.

     `page.bound` lists the parameters that mean nothing in another dataset, such as a bank's id.
     `page.resets` maps a parameter to those that may change without resetting it, and
     `page.clears` to those that mean nothing once it has changed. */
  function nextState(page, changes) {
    const state = { ...page.state };
    const changed = Object.keys(changes);
    if (switchesDataset(state, changes)) {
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
    #next = null; // what the timer will do
    #timer = null;
    #polls = 0;
    #replyMilliseconds = 0;
    #failures = 0;
    #hooks;

    /* `send(request)` gives a promise of a reply, which `draw(reply)` shows and returns as a page.
       `settled()` follows a reply that left nothing to send. `failed(error, action)` follows any
       error, and returns whether to keep trying. `abandoned()` says that a page which may have had
       jobs has given way to one that has none. */
    constructor(hooks) {
      this.#hooks = hooks;
    }

    get busy() {
      return Boolean(this.#inFlight || (this.#next && !this.#failures));
    }

    /* The changes that the page on screen does not show yet. */
    get unanswered() {
      return { ...this.#inFlight?.changes, ...this.#changes };
    }

    /* Starts afresh on a page that has just opened. A reply to the last one will be ignored. */
    open(page) {
      // A request that is still on its way would ask for its jobs again, so its reply is awaited.
      if (!this.#inFlight && this.#page?.waiting && !page.waiting) this.#hooks.abandoned();
      this.#schedule(null);
      this.#page = page;
      this.#changes = {};
      this.#action = null;
      this.#inFlight = null;
      this.#polls = 0;
      this.#failures = 0;
      this.#carryOn(page.state);
    }

    change(values, action) {
      Object.assign(this.#changes, values);
      this.#action = action ?? this.#action;
      if (this.#page && !this.#inFlight && this.#hasPending()) this.#sendSoon();
    }

    /* Sends now what was waiting for a timer, or what failed. */
    hurry() {
      if (this.#next) this.#next();
      else if (this.#failures && !this.#inFlight) this.#sendPending();
    }

    #hasPending() {
      return this.#action !== null || Object.keys(this.#changes).length > 0;
    }

    #schedule(next, milliseconds) {
      clearTimeout(this.#timer);
      this.#next = next;
      if (next) this.#timer = setTimeout(next, milliseconds);
    }

    /* Where each step of a drag would start a job, and cancel the last, it waits for a pause. */
    #sendSoon() {
      const startsJobs = this.#page.job && !this.#page.job.stopped;
      if (startsJobs && !this.#action) this.#schedule(() => this.#sendPending(), DRAG_PAUSE_MS);
      else this.#sendPending();
    }

    #sendPending() {
      const changes = this.#changes;
      const action = this.#action;
      this.#changes = {};
      this.#action = null;
      this.#polls = 0;
      this.#send(nextState(this.#page, changes), action, changes);
    }

    async #send(state, action = null, changes = {}) {
      this.#schedule(null);
      const flight = { changes };
      this.#inFlight = flight;
      const sentAt = Date.now();
      try {
        const reply = await this.#hooks.send({ path: this.#page.path, state, action });
        if (this.#inFlight !== flight) return this.#ignore();
        this.#replyMilliseconds = Date.now() - sentAt;
        flight.changes = {};
        this.#page = this.#hooks.draw(reply);
      } catch (error) {
        return this.#inFlight === flight ? this.#fail(error, action, changes) : this.#ignore();
      }
      this.#inFlight = null;
      this.#failures = 0;
      // Polling with the state as it was sent keeps any notice about a bad value in sight.
      this.#carryOn(action ? this.#page.state : state);
    }

    #ignore() {
      if (!this.busy) this.#hooks.abandoned();
    }

    /* The changes go again with the next request. An action does not: it may have been done. */
    #fail(error, action, changes) {
      const lost = action ?? this.#action;
      this.#changes = { ...changes, ...this.#changes };
      this.#action = null;
      this.#inFlight = null;
      this.#failures += 1;
      const pause = Math.min(500 * this.#failures, LONGEST_RETRY_MS);
      if (this.#hooks.failed(error, lost)) this.#schedule(() => this.#sendPending(), pause);
    }

    #carryOn(stateToPoll) {
      if (this.#hasPending()) {
        this.#sendSoon();
        return;
      }
      if (this.#page.waiting) {
        this.#schedule(() => this.#send(stateToPoll), pauseAfterReply(this.#polls, this.#replyMilliseconds));
        this.#polls += 1;
      }
      this.#hooks.settled();
    }
  }

  Object.assign(knockon, { nextState, switchesDataset, pauseAfter, RequestGate });
})();
