/* The card over a node of a network: the full name of each bank in it, as a link to its page. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const LINGER_MS = 300; // long enough to reach the card
  const GAP = 6;
  const card = Object.assign(document.createElement("div"), { className: "node-card", hidden: true });
  let leaving = null;

  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const stay = () => clearTimeout(leaving);

  function hide() {
    stay();
    card.hidden = true;
  }

  function leave() {
    stay();
    leaving = setTimeout(hide, LINGER_MS);
  }

  /* banks.js follows it. */
  function linkTo({ id, name }) {
    const link = element("a", { className: "to-bank", href: knockon.bankAddress(id), textContent: `${name} →` });
    link.dataset.bank = id;
    return link;
  }

  function show(node, box) {
    const { banks, title, label, note } = node.data();
    const names = banks?.map(linkTo) ?? [element("b", { textContent: title ?? label })];
    stay();
    card.replaceChildren(...names, element("span", { textContent: note ?? "" }));
    card.hidden = false;
    document.body.append(card);
    const frame = box.getBoundingClientRect();
    const { x, y } = node.renderedPosition();
    const reach = node.renderedOuterHeight() / 2 + GAP;
    const above = frame.top + y - reach - card.offsetHeight;
    const left = Math.min(frame.left + x - card.offsetWidth / 2, innerWidth - card.offsetWidth - GAP);
    card.style.left = `${Math.max(left, GAP)}px`;
    card.style.top = `${above > GAP ? above : frame.top + y + reach}px`;
  }

  knockon.nameOnHover = (cy, box) => {
    cy.on("mouseover tap", "node", ({ target }) => show(target, box)); // a finger cannot hover
    cy.on("mouseout", "node", leave);
    cy.on("drag dragpan scrollzoom destroy", hide);
    box.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || leave());
  };

  card.addEventListener("pointerenter", stay);
  card.addEventListener("pointerleave", leave);
  document.addEventListener("scroll", hide, { capture: true, passive: true });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && hide());
  document.addEventListener("click", ({ target }) => target.closest(".network") || setTimeout(hide), { capture: true });
})();
