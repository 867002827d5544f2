/* The top bar returns to each page as the reader left it, with the latest dataset, scenario and bank. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const SHARED = ["data", "period", "layer", "assume_capital"];
  const NEVER_RESTORED = ["version", "data_version", "upload", "deleting", "round", "naming"];
  const SCENARIO_OF_ONE_DATASET = ["trigger", "bias", "losses", "losses_version"];
  const CHOOSES_A_BANK = { bank: "bank", network: "node" }; // by page: the parameter that holds it

  const pathOf = (address) => address.split("?")[0];
  const bankParameter = (path) => CHOOSES_A_BANK[path.split("/").at(-1)];

  class Navigation {
    #visited = new Map(); // by path: the page's state, and which of it is bound to its dataset
    #scenario = {};
    #current = {};
    #bank;
    #data; // NAME@VERSION while she reads an earlier version

    remember({ address, state, bound, carried, dataForLinks }) {
      if (state.data !== this.#current.data) {
        for (const name of SCENARIO_OF_ONE_DATASET) this.#scenario[name] = undefined;
        this.#bank = undefined;
      }
      const chooser = bankParameter(pathOf(address));
      if (chooser) this.#bank = state[chooser];
      for (const name of carried) this.#scenario[name] = state[name];
      this.#current = state;
      this.#data = dataForLinks ?? state.data;
      this.#visited.set(pathOf(address), { state, bound });
    }

    /* Where a link to another page should lead. With a `bank`, it leads to that one. */
    addressOf(href, bank = this.#bank) {
      const path = pathOf(href);
      const shared = Object.fromEntries(SHARED.map((name) => [name, this.#current[name]]));
      const parameters = { ...shared, data: this.#data, ...this.#leftOn(path), ...this.#scenario };
      if (bankParameter(path)) parameters[bankParameter(path)] = bank;
      const query = new URLSearchParams();
      for (const [name, value] of Object.entries(parameters)) {
        for (const item of [value ?? []].flat()) query.append(name, item);
      }
      return `${path}?${query}`;
    }

    #leftOn(path) {
      const { state = {}, bound = [] } = this.#visited.get(path) ?? {};
      const stale = [...NEVER_RESTORED, ...SHARED];
      if (state.data !== this.#current.data) stale.push(...bound);
      return Object.fromEntries(Object.entries(state).filter(([name]) => !stale.includes(name)));
    }
  }

  knockon.Navigation = Navigation;
})();
