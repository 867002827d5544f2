/* Compares two trees of Dash components, and lists only the properties that changed, so that a
   slider keeps its grip, a grid its sorting and a network its zoom. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const ROOT = "page";

  const isComponent = (value) => Boolean(value?.namespace && value.type);
  const same = (a, b) => a === b || JSON.stringify(a) === JSON.stringify(b);

  function visit(tree, each) {
    if (Array.isArray(tree)) {
      tree.forEach((child) => visit(child, each));
    } else if (isComponent(tree)) {
      each(tree);
      visit(tree.props.children, each);
    }
  }

  /* Dash updates a component by its id, so one that has none is named after its position. */
  function giveIds(tree, position = ROOT) {
    [tree].flat().forEach((child, index) => {
      if (!isComponent(child)) return;
      const here = `${position}-${index}`;
      if (!child.props.id) {
        child.props.id = here;
        // An HTML component with an id would count its clicks, and render again at each.
        if (child.namespace === "dash_html_components") child.props.disable_n_clicks = true;
      }
      giveIds(child.props.children, here);
    });
  }

  function idsIn(tree) {
    const ids = new Set();
    visit(tree, (component) => ids.add(JSON.stringify(component.props.id)));
    return ids;
  }

  function sameComponent(a, b) {
    if (!isComponent(a) || !isComponent(b)) return false;
    return a.namespace === b.namespace && a.type === b.type && a.props.key === b.props.key && same(a.props.id, b.props.id);
  }

  function sameChildren(before, after) {
    if (!Array.isArray(before) || !Array.isArray(after)) return sameComponent(before, after);
    if (before.length !== after.length) return false;
    return before.every((child, index) => child === after[index] || sameComponent(child, after[index]));
  }

  function compare(before, after, updates) {
    const props = {};
    for (const name of Object.keys({ ...before.props, ...after.props })) {
      const was = before.props[name];
      const now = after.props[name];
      if (name === "children" && sameChildren(was, now)) {
        const earlier = [was].flat();
        [now].flat().forEach((child, index) => {
          if (isComponent(child)) compare(earlier[index], child, updates);
        });
      } else if (!same(was, now)) {
        props[name] = now ?? null;
      }
    }
    if (Object.keys(props).length) updates.push({ id: after.props.id, type: after.type, props, previous: before.props });
  }

  /* Whether an update takes away a component that stands elsewhere on the new page. */
  function givesAway(update, idsOnPage) {
    if (!("children" in update.props)) return false;
    const kept = idsIn(update.props.children);
    return [...idsIn(update.previous.children)].some((id) => !kept.has(id) && idsOnPage.has(id));
  }

  /* The updates, each `{id, type, props, previous}`, that turn one page into another. */
  function updatesBetween(before, after) {
    const updates = [];
    compare({ props: { id: ROOT, children: before } }, { props: { id: ROOT, children: after } }, updates);
    if (!updates.some((update) => "children" in update.props)) return updates;
    // Dash loses track of an id that is in two places at once, so its old place is emptied first.
    const idsOnPage = idsIn(after);
    const losing = updates.filter((update) => givesAway(update, idsOnPage));
    return [...losing.map((update) => ({ ...update, props: { children: null } })), ...updates];
  }

  /* A node that the reader has dragged stays where it is, unless the server moved it too. */
  function keepDrags(sentBefore, sentNow, onScreen) {
    const positions = (elements) => new Map((elements ?? []).map((element) => [element.data.id, element.position]));
    const earlier = positions(sentBefore);
    const live = positions(onScreen);
    return sentNow.map((element) => {
      const id = element.data.id;
      const unmoved = element.position && same(element.position, earlier.get(id));
      return unmoved && live.get(id) ? { ...element, position: live.get(id) } : element;
    });
  }

  Object.assign(knockon, { visit, same, giveIds, updatesBetween, keepDrags });
})();
