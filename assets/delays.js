/* Watches how long the reader has been kept waiting, and tells her. assets/status.js has the words. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const SLOW_MS = 500;
  const CHECK_MS = 1500;
  const LONGEST_NAVIGATION_MS = 30000;
  const flags = document.documentElement.dataset; // read by the style sheets

  class Delays {
    #gate;
    #timer = null;
    #isSlow = false;
    #failure = null;
    #hasLostAction = false;
    #leftAt = null;
    #check = null;

    constructor(gate) {
      this.#gate = gate;
    }

    /* She has asked for something. A reply within half a second needs no remark. */
    asked() {
      this.#timer ??= setTimeout(() => {
        this.#isSlow = true;
        this.#show();
      }, SLOW_MS);
      if (this.#isSlow || this.#failure) this.#show();
    }

    /* A reply is on the screen. If she has moved on meanwhile, a slow one is old already. */
    drawn() {
      if (this.isLeaving) return this.#show();
      if (this.#hasLostAction) knockon.say("Your last step may not have been carried out. Check before you repeat it.", 12000);
      const isBehind = knockon.isBehind();
      clearTimeout(this.#timer);
      this.#timer = null;
      this.#isSlow &&= isBehind;
      this.#failure = null;
      this.#hasLostAction = false;
      if (isBehind) this.asked();
      this.#show();
    }

    failed(error, action) {
      this.#failure = error;
      this.#hasLostAction ||= Boolean(action) && knockon.isAway(error);
      this.#show();
    }

    /* Until the next page comes, a click on this one would be lost. */
    leaving() {
      flags.leaving = true;
      flags.busy = true;
      this.#leftAt = Date.now();
      this.#checkSoon();
      this.asked();
    }

    arrived() {
      delete flags.leaving;
      clearTimeout(this.#check);
      this.#leftAt = null;
      this.#isSlow = false;
    }

    get isLeaving() {
      return this.#leftAt !== null;
    }

    /* Dash asks for a page only once, and does not say if that failed. The address is by now the
       new page's, so a reload goes on to it, or to the sign-in. */
    #checkSoon() {
      clearTimeout(this.#check);
      this.#check = setTimeout(async () => {
        const error = await knockon.checkHealth().catch((failure) => failure);
        if (!this.isLeaving) return;
        if (error) this.failed(error);
        else if (this.#failure || Date.now() - this.#leftAt > LONGEST_NAVIGATION_MS) return location.reload();
        this.#checkSoon();
      }, CHECK_MS);
    }

    #show() {
      const page = knockon.current();
      const now = { page, unanswered: this.#gate.unanswered, failure: this.#failure, isSlow: this.#isSlow, isLeaving: this.isLeaving };
      const { old, card } = knockon.statusOf(now);
      if (!old) delete flags.old;
      else if (flags.old !== old) flags.old = old;
      if (!card) return knockon.hideCard("page");
      const [label, order] = card.button ?? [];
      knockon.showCard("page", { ...card, button: [label, () => this.#obey(order, page.job)] });
    }

    #obey(order, job) {
      if (order === "reload") location.reload();
      else if (order === "retry") this.#gate.hurry();
      else knockon.set({}, { name: order, job: job.key });
    }
  }

  knockon.Delays = Delays;
})();
