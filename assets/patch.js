/* Brings the page's components into line with a tree from the server, touching only what changed,
   so that a slider keeps its grip, a grid its sorting and a network its zoom. */
(function () {
  const isComponent = (value) => Boolean(value && value.namespace && value.type);
  const same = (a, b) => a === b || JSON.stringify(a) === JSON.stringify(b);
  const setProps = (path, props) => window.dash_clientside.set_props(path, structuredClone(props));

  // Grids are slow to fill, and stand below the pictures, so they follow a frame behind.
  const later = [];
  const catchUp = () => later.splice(0).forEach((change) => setProps(...change));

  function sameKind(a, b) {
    return (
      isComponent(a) && isComponent(b) && a.type === b.type &&
      a.props.key === b.props.key && same(a.props.id, b.props.id)
    );
  }

  function sameShape(before, after) {
    if (!Array.isArray(before) || !Array.isArray(after)) return sameKind(before, after);
    return (
      before.length === after.length &&
      before.every((child, i) => sameKind(child, after[i]) || child === after[i])
    );
  }

  /* A node that the reader has dragged stays where it is, unless the server moved it too. */
  function keepDrags(before, after, path) {
    const places = (elements) => new Map(elements.map((e) => [e.data.id, e.position]));
    const sent = places(before);
    const live = places(window.dash_component_api.getLayout(path).props.elements);
    return after.map((element) => {
      const id = element.data.id;
      const unmoved = element.position && same(element.position, sent.get(id)) && live.get(id);
      return unmoved ? { ...element, position: live.get(id) } : element;
    });
  }

  function patch(before, after, path) {
    const changes = {};
    for (const name of new Set([...Object.keys(before.props), ...Object.keys(after.props)])) {
      const [was, now] = [before.props[name], after.props[name]];
      if (name === "children" && sameShape(was, now)) patchChildren(was, now, path);
      else if (!same(was, now)) changes[name] = now === undefined ? null : now;
    }
    if (changes.elements) changes.elements = keepDrags(before.props.elements, changes.elements, path);
    if (changes.rowData) later.push([path, changes]);
    else if (Object.keys(changes).length) setProps(path, changes);
  }

  function patchChildren(before, after, parent) {
    const path = [...parent, "props", "children"];
    if (!Array.isArray(after)) return patch(before, after, path);
    after.forEach((child, i) => isComponent(child) && patch(before[i], child, [...path, i]));
  }

  function visit(tree, each) {
    if (Array.isArray(tree)) return tree.forEach((child) => visit(child, each));
    if (!isComponent(tree)) return;
    each(tree);
    visit(tree.props.children, each);
  }

  function show(before, after) {
    catchUp();
    const path = window.dash_stores[0].getState().paths.strs.page;
    patch({ props: { children: before } }, { props: { children: after } }, path);
    requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(catchUp)));
  }

  window.knockon = Object.assign(window.knockon || {}, { show, visit, same });
})();
