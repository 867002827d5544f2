/* The search box: a combobox that asks components/finder.py for banks, and opens the one chosen. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const PAUSE_MS = 120;
  const NOTHING = { banks: [], says: "" };

  function element(tag, attributes, ...children) {
    const made = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    made.append(...children);
    return made;
  }

  const box = element("input", {
    type: "text",
    role: "combobox",
    placeholder: "Find a bank",
    title: "Press / to search",
    maxlength: 200,
    autocomplete: "off",
    spellcheck: false,
    "aria-label": "Find a bank",
    "aria-keyshortcuts": "/",
    "aria-autocomplete": "list",
    "aria-controls": "finder-banks",
    "aria-expanded": false,
  });
  const list = element("ul", { id: "finder-banks", role: "listbox", "aria-label": "Banks found" });
  const line = element("p", { "aria-live": "polite" });
  const results = element("div", { class: "results", hidden: "" }, list, line);
  let banks = [];
  let active = 0;
  let answered = ""; // the words that `banks` were found for
  let timer = null;

  function show(found, words) {
    banks = found.banks;
    answered = words;
    list.replaceChildren(
      ...banks.map(({ name, note }, place) => {
        const attributes = { id: `finder-bank-${place}`, role: "option", "data-place": place };
        return element("li", attributes, element("span", {}, name), element("small", {}, note));
      }),
    );
    line.textContent = found.says;
    list.hidden = !banks.length;
    results.hidden = !banks.length && !found.says;
    box.setAttribute("aria-expanded", banks.length > 0);
    activate(0);
  }

  function activate(place) {
    active = place;
    [...list.children].forEach((option, each) => option.setAttribute("aria-selected", each === place));
    if (banks.length) box.setAttribute("aria-activedescendant", list.children[place].id);
    else box.removeAttribute("aria-activedescendant");
  }

  async function matchesOf(words) {
    if (!words.trim()) return NOTHING;
    const state = Object.fromEntries(new URL(knockon.bankAddress(""), location.href).searchParams);
    try {
      const reply = await fetch(knockon.route("find"), {
        method: "POST",
        headers: { "Content-Type": "application/json", ...knockon.csrfHeader() },
        body: JSON.stringify({ words, state }),
      });
      return await reply.json();
    } catch {
      return { banks: [], says: "The server did not answer. Try again or reload." };
    }
  }

  /* A late reply to earlier words is dropped. */
  async function search() {
    clearTimeout(timer);
    const words = box.value;
    const found = await matchesOf(words);
    if (words === box.value && document.activeElement === box) show(found, words);
  }

  function open(bank) {
    box.value = "";
    box.blur();
    knockon.openBank(bank.id);
  }

  box.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(search, PAUSE_MS);
  });
  box.addEventListener("focus", search);
  box.addEventListener("blur", () => show(NOTHING, ""));
  box.addEventListener("keydown", async (event) => {
    if (event.isComposing) return; // these keys are choosing Chinese characters
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && banks.length) {
      event.preventDefault();
      activate((active + step + banks.length) % banks.length);
    } else if (event.key === "Escape") {
      box.value = "";
      show(NOTHING, "");
    } else if (event.key === "Enter") {
      if (answered !== box.value) await search();
      if (answered === box.value && banks.length) open(banks[active]);
    }
  });
  results.addEventListener("mousedown", (event) => event.preventDefault()); // the box keeps the focus
  results.addEventListener("click", (event) => {
    const option = event.target.closest("li");
    if (option) open(banks[option.dataset.place]);
  });

  document.addEventListener("keydown", (event) => {
    const isTyping = event.target.closest("input, textarea, [contenteditable], .ag-root");
    if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    box.focus();
  });

  new MutationObserver(() => box.isConnected || document.querySelector(".finder")?.append(box, results)).observe(
    document.documentElement,
    { childList: true, subtree: true },
  );
})();
