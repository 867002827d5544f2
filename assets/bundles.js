/* From what was dropped or chosen to the requests that send it. An item is a file and its path. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const BUNDLE_FILES = 200;
  const BUNDLE_BYTES = 8e6;
  // What Windows, macOS and an open workbook leave in a folder.
  const LITTER = /^(\.|~\$|__MACOSX$|thumbs\.db$|desktop\.ini$)/i;

  const bytesOf = (items) => items.reduce((sum, { file }) => sum + file.size, 0);

  async function entriesOf(folder) {
    const reader = folder.createReader();
    const entries = [];
    // Chromium gives a hundred at a time.
    for (;;) {
      const more = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
      if (!more.length) return entries;
      entries.push(...more);
    }
  }

  /* The files of dropped entries, at any depth. It gives up once it has over `most`. */
  async function walk(entries, most, onCount, found = [], above = "") {
    const files = entries.filter((entry) => entry.isFile).slice(0, most + 1 - found.length);
    const opened = files.map(async (entry) => ({
      path: above + entry.name,
      file: await new Promise((resolve, reject) => entry.file(resolve, reject)),
    }));
    found.push(...(await Promise.all(opened)));
    onCount(found.length);
    for (const folder of entries.filter((entry) => entry.isDirectory && !LITTER.test(entry.name))) {
      if (found.length > most) break;
      await walk(await entriesOf(folder), most, onCount, found, `${above}${folder.name}/`);
    }
    return found;
  }

  /* Without a folder's litter. Files of one name, as a search gives them, are told apart. */
  function worthSending(items) {
    const taken = new Set();
    const isLitter = ({ path }) => path.split("/").slice(1).some((part) => LITTER.test(part));
    return items
      .filter((item) => !isLitter(item))
      .map(({ path, file }) => {
        let free = path;
        for (let copy = 2; taken.has(free.toLowerCase()); copy += 1) {
          free = path.replace(/(\.[^./]*)?$/, ` (${copy})$1`);
        }
        taken.add(free.toLowerCase());
        return { path: free, file };
      });
  }

  /* A request for each of some thousand small files would take minutes on a slow line. */
  function split(items) {
    const bundles = [];
    for (const item of items) {
      const last = bundles.at(-1);
      const fits = last && last.length < BUNDLE_FILES && bytesOf(last) + item.file.size <= BUNDLE_BYTES;
      if (fits) last.push(item);
      else bundles.push([item]);
    }
    return bundles;
  }

  /* As server/uploads.py reads it. A Blob points to the files, and does not load them. */
  function body(bundle) {
    const listed = JSON.stringify(bundle.map(({ path, file }) => [path, file.size]));
    return new Blob([`${listed}\n`, ...bundle.map(({ file }) => file)]);
  }

  knockon.bundles = { bytesOf, walk, worthSending, split, body };
})();
