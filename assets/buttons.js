/* What buttons do. components/controls.py writes their data- attributes. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const STEP_MS = 1000;
  let playing = null;
  let toastTimer = null;
  let toastLasts = false;

  const parsed = (text) => (text ? JSON.parse(text) : undefined);

  document.addEventListener("click", (event) => {
    const button = event.target.closest("button.button");
    if (!button) return;
    const { set, action, does, using } = button.dataset;
    if (set || action) {
      knockon.stopPlaying();
      // A box that was being typed in reports its value first.
      setTimeout(() => knockon.set(parsed(set) || {}, parsed(action)), action ? 150 : 0);
    }
    if (does) knockon[does](parsed(using), button);
  });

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
    if (!isWorking()) playing.timer ??= setTimeout(step, STEP_MS);
  });

  function isWorking() {
    let found = false;
    knockon.visit(knockon.current().tree, ({ props }) => {
      found ||= props.className?.split(" ").includes("job");
    });
    return found;
  }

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

  knockon.saveFile = (address, name) => {
    Object.assign(document.createElement("a"), { href: address, download: name }).click();
  };

  knockon.download = async ({ route = "download/table", withScenario, ...words }) => {
    const { path, address } = knockon.current();
    const view = new URL(address, location.href).searchParams;
    // A page that has no use for her scenario leaves it out of its address.
    const carried = withScenario ? [...new URL(knockon.addressOf(path), location.href).searchParams] : [];
    carried.filter(([name]) => !view.has(name)).forEach((pair) => view.append(...pair));
    const asked = Object.entries({ page: path, ...words }).map(([name, word]) => [`_${name}`, word]);
    knockon.say("Preparing the file…", 0);
    try {
      const reply = await fetch(knockon.route(route, [...view, ...asked]));
      if (!reply.ok) return knockon.say(await reply.text(), 8000);
      const name = /filename="?([^";]+)/.exec(reply.headers.get("Content-Disposition"))[1];
      knockon.saveFile(URL.createObjectURL(await reply.blob()), name);
      knockon.say("");
    } catch {
      knockon.say("The server did not answer.");
    }
  };

  knockon.signOut = async () => {
    await fetch(knockon.route("sign-out"), { method: "POST", headers: knockon.csrfHeader() });
    location.reload();
  };
})();
