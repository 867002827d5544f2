/* What buttons do. components/controls.py writes their data- attributes. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const STEP_MS = 1000;
  const PAINT_MS = 500;
  const SAVING = ["download", "saveImage"];
  let playing = null;
  let toastTimer = null;
  let toastLasts = false;

  const parsed = (text) => (text ? JSON.parse(text) : undefined);

  document.addEventListener("click", (event) => {
    const button = event.target.closest("button.button");
    if (!button) return;
    const { set, action, does, using } = button.dataset;
    if (isOld(button)) return knockon.say("This is the old result, not the answer to these settings.");
    if (set || action) {
      knockon.stopPlaying();
      // A box that was being typed in reports its value first.
      setTimeout(() => knockon.set(parsed(set) || {}, parsed(action)), action ? 150 : 0);
    }
    if (SAVING.includes(does) && knockon.isBehind()) saveOnceDrawn(button);
    else if (does) knockon[does](parsed(using), button);
  });

  /* Whether the button would save, or act on, figures that are not those of the controls. */
  function isOld(button) {
    const { action, does } = button.dataset;
    return Boolean(action || (does && does !== "play")) && button.matches("[data-old] [data-result] *");
  }

  /* The click that saves may be the one that took her out of a box, and so changed a setting. */
  function saveOnceDrawn(button) {
    const asClicked = button.outerHTML; // a redrawn page may make another button of it
    const again = () => setTimeout(() => button.outerHTML === asClicked && button.click(), PAINT_MS);
    document.addEventListener("knockon:settled", again, { once: true });
  }

  // A number box would drop the comma of a pasted 0,35.
  document.addEventListener("beforeinput", (event) => {
    const decimal = knockon.withDecimalPoint(event.data);
    if (!decimal || !event.target.closest(".typed")) return;
    event.preventDefault();
    document.execCommand("insertText", false, decimal);
  });

  document.addEventListener("knockon:settled", () => {
    if (toastLasts) knockon.say("");
    if (!playing) return;
    if (playing.at >= playing.steps.length - 1) return knockon.stopPlaying();
    // A step waits for its picture, but not for a check whose verdict is filled in later.
    if (!knockon.current().job) playing.timer ??= setTimeout(step, STEP_MS);
  });

  function step() {
    playing.timer = null;
    playing.at += 1;
    knockon.set({ [playing.name]: playing.steps[playing.at] });
  }

  knockon.play = ({ name, steps, at }) => {
    if (playing) return knockon.stopPlaying();
    playing = { name, steps, at: at >= steps.length - 1 ? -1 : at };
    document.documentElement.dataset.playing = true;
    document.querySelector(".play")?.setAttribute("aria-label", "Pause");
    step();
  };

  knockon.stopPlaying = () => {
    clearTimeout(playing?.timer);
    playing = null;
    delete document.documentElement.dataset.playing;
    document.querySelector(".play")?.removeAttribute("aria-label");
  };

  /* With `milliseconds` 0 the message stays until the page is next drawn. */
  knockon.say = (words, milliseconds = 3000) => {
    clearTimeout(toastTimer);
    document.getElementById("toast").textContent = words;
    toastLasts = Boolean(words) && milliseconds === 0;
    if (words && milliseconds) toastTimer = setTimeout(() => knockon.say(""), milliseconds);
  };

  knockon.copyLink = async () => {
    const link = new URL(knockon.current().address, location.href).href;
    try {
      await navigator.clipboard.writeText(link);
      knockon.say("Link copied. It opens this exact view.");
    } catch {
      // Browsers offer the clipboard only over HTTPS or on this machine.
      window.prompt("Copy this link:", link);
    }
  };

  knockon.signOut = async () => {
    await fetch(knockon.route("sign-out"), { method: "POST", headers: knockon.csrfHeader() });
    location.reload();
  };
})();
