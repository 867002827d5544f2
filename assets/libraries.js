/* The grid's and the network's scripts are half of all that Dash would load before it asks for a
   page. components/opening.py sets them aside, and they load while the server draws that page. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const loading = new Map();

  function load({ name, src }) {
    const loaded = new Promise((resolve, reject) => {
      const onerror = () => {
        loading.delete(name);
        reject(Object.assign(new Error(`${name} did not load`), { status: 0 }));
      };
      document.head.append(Object.assign(document.createElement("script"), { src, onload: resolve, onerror }));
    });
    loading.set(name, loaded);
    return loaded;
  }

  const libraries = () => [...document.querySelectorAll("meta[name=knockon-library]")].map(({ dataset }) => dataset);
  const ready = (library) => loading.get(library.name) ?? load(library);

  /* Resolves when the libraries that this reply's components come from are there. */
  knockon.librariesFor = (reply) => {
    const missing = libraries().filter(({ name }) => !window[name] && reply.includes(`"${name}"`));
    return Promise.all(missing.map(ready));
  };

  /* In turn, so that on a slow link the first is of use sooner. One that fails is tried again by
     the page that needs it. */
  knockon.loadLibraries = async () => {
    for (const library of libraries()) await ready(library).catch(console.warn);
  };
})();
