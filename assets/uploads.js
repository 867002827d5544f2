/* Sends chosen or dropped files to the server, one at a time and without loading them. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const MOST_BYTES = 1e9;
  const root = document.documentElement;

  function send(file, batch) {
    return new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      request.open("POST", knockon.route("upload", { name: file.name, batch }));
      Object.entries(knockon.csrfHeader()).forEach((pair) => request.setRequestHeader(...pair));
      request.setRequestHeader("Content-Type", "application/octet-stream");
      request.upload.onprogress = ({ loaded, total }) =>
        knockon.say(`Sending ${file.name}: ${Math.round((100 * loaded) / (total || 1))}%`, 0);
      request.onload = () =>
        request.status === 200 ? resolve(JSON.parse(request.responseText).batch) : reject(request.responseText);
      request.onerror = () => reject("The upload was cut off. Nothing was stored.");
      request.send(file);
    });
  }

  async function upload(files, batch = "", tab = "import") {
    if (files.reduce((sum, file) => sum + file.size, 0) > MOST_BYTES) {
      return knockon.say("An upload may be 1 GB at most. Zip the file, or use the knockon import command.", 8000);
    }
    try {
      for (const file of files) batch = await send(file, batch);
      if (files.length) knockon.set({ upload: batch, tab });
    } catch (problem) {
      knockon.say(problem, 8000);
    }
  }

  knockon.chooseFiles = ({ batch, tab, single }) => {
    const input = Object.assign(document.createElement("input"), { type: "file", multiple: !single });
    input.onchange = () => upload([...input.files], batch, tab);
    input.click();
  };

  const accepts = (event) => document.querySelector(".drop") && event.dataTransfer.types.includes("Files");
  document.addEventListener("dragover", (event) => {
    if (!accepts(event)) return;
    event.preventDefault();
    root.dataset.dragging = true;
  });
  document.addEventListener("dragleave", () => delete root.dataset.dragging);
  document.addEventListener("drop", (event) => {
    if (!accepts(event)) return;
    event.preventDefault();
    delete root.dataset.dragging;
    const files = [...event.dataTransfer.files];
    const { tab, single } = document.querySelector(".drop").dataset;
    if (single && files.length > 1) return knockon.say("Drop one file at a time here.");
    upload(files, "", tab);
  });
})();
