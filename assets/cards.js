/* Cards at the foot of the window, one for each thing that the reader is waiting for. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const cards = new Map();

  function newCard() {
    const card = document.getElementById("card").content.firstElementChild.cloneNode(true);
    document.getElementById("cards").append(card);
    return card;
  }

  // A screen reader says again whatever is written, changed or not.
  function write(element, words = "") {
    if (element.textContent !== words) element.textContent = words;
  }

  /* A card is changed in place, so that its button outlasts a click. With `done` null the bar only
     moves, and without it there is none. `button` is a label and a function. */
  knockon.showCard = (name, { title, words, warning, done, alert = false, button: [label, run] = [] }) => {
    if (!cards.has(name)) cards.set(name, newCard());
    const card = cards.get(name);
    card.classList.toggle("alert", alert);
    write(card.querySelector("b"), title);
    write(card.querySelector(".words"), words);
    write(card.querySelector(".warning"), warning);
    write(card.querySelector("button"), label);
    card.querySelector("button").onclick = run;
    const bar = card.querySelector("progress");
    bar.hidden = done === undefined;
    if (done) bar.value = done;
    else bar.removeAttribute("value");
  };

  knockon.hideCard = (name) => {
    cards.get(name)?.remove();
    cards.delete(name);
  };
})();
