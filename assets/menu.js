/* The bar's menu closes as menus do: on a choice, on Escape, and when the reader turns elsewhere. */
(function () {
  const openMenu = () => document.querySelector("nav details[open]");

  document.addEventListener("click", (event) => {
    if (!event.target.closest("nav summary")) openMenu()?.removeAttribute("open");
  });
  document.addEventListener("focusin", (event) => {
    if (!event.target.closest("nav details")) openMenu()?.removeAttribute("open");
  });
  document.addEventListener("keydown", (event) => {
    const menu = openMenu();
    if (event.key !== "Escape" || !menu) return;
    menu.removeAttribute("open");
    menu.querySelector("summary").focus();
  });
})();
