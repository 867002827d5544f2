/* Sends chosen or dropped files and folders to the server, without loading them. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const MOST_BYTES = 1e9;
  const MOST_FILES = 20000;
  const root = document.documentElement;
  let isSending = false;

  const counted = (number) => number.toLocaleString("en");
  const refuse = (words) => knockon.say(words, 8000);
  const asItem = (file) => ({ path: file.webkitRelativePath || file.name, file });

  function send(bundle, batch, onShare) {
    return new Promise((resolve, reject) => {
      const request = new XMLHttpRequest();
      request.open("POST", knockon.route("upload", { several: "on", batch }));
      Object.entries(knockon.csrfHeader()).forEach((pair) => request.setRequestHeader(...pair));
      request.setRequestHeader("Content-Type", "application/octet-stream");
      request.upload.onprogress = ({ loaded, total }) => onShare(loaded / (total || 1));
      request.onload = () =>
        request.status === 200 ? resolve(JSON.parse(request.responseText).batch) : reject(request.responseText);
      request.onerror = () => reject("The upload was cut off. Nothing was stored.");
      request.send(knockon.bundles.body(bundle));
    });
  }

  async function sendAll(items, batch) {
    const { bytesOf, split } = knockon.bundles;
    const what = items.length > 1 ? `${counted(items.length)} files` : items[0].file.name;
    const total = bytesOf(items) || 1;
    let sent = 0;
    for (const bundle of split(items)) {
      const size = bytesOf(bundle);
      const onShare = (share) => knockon.say(`Sending ${what}: ${Math.round((100 * (sent + share * size)) / total)}%`, 0);
      batch = await send(bundle, batch, onShare);
      sent += size;
    }
    return batch;
  }

  /* `gather` gives the files, which in a large folder takes a while. */
  async function upload(gather, { batch = "", tab = "import" }) {
    if (isSending) return refuse("Wait until the files before have been sent.");
    isSending = true;
    try {
      const found = await gather();
      if (found.length > MOST_FILES) {
        return refuse(`An upload may hold ${counted(MOST_FILES)} files at most. Zip them, or use the knockon import command.`);
      }
      const items = knockon.bundles.worthSending(found);
      if (!items.length) return refuse("That folder holds no files.");
      if (knockon.bundles.bytesOf(items) > MOST_BYTES) {
        return refuse("An upload may be 1 GB at most. Zip the file, or use the knockon import command.");
      }
      knockon.set({ upload: await sendAll(items, batch), tab });
    } catch (problem) {
      refuse(typeof problem === "string" ? problem : "The browser could not open one of the files. Nothing was stored.");
    } finally {
      isSending = false;
    }
  }

  knockon.chooseFiles = ({ single, folder, ...destination }) => {
    const input = document.createElement("input");
    Object.assign(input, { type: "file", multiple: !single, webkitdirectory: Boolean(folder) });
    input.onchange = () => upload(() => [...input.files].map(asItem), destination);
    input.click();
  };

  /* A drop anywhere on the page goes to this part of it, whose data- attributes say where next. */
  const target = () => document.querySelector(".drop, .takes-drops");
  const accepts = (event) => target() && event.dataTransfer.types.includes("Files");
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
    // The browser takes both back when this handler returns.
    const files = [...event.dataTransfer.files];
    const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
    const hasFolder = entries.some((entry) => entry.isDirectory);
    const { single, ...destination } = target().dataset;
    if (single && (hasFolder || files.length > 1)) return knockon.say("Drop one file at a time here.");
    const onCount = (number) => knockon.say(`Looking through the folder: ${counted(number)} files`, 0);
    upload(() => (hasFolder ? knockon.bundles.walk(entries, MOST_FILES, onCount) : files.map(asItem)), destination);
  });
})();
