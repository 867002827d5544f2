/* Tells what the reader did to a control from what the server drew. components/controls.py gives
   each control the id `{control: the parameter's name, kind}`. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;

  class Controls {
    #drawn = new Map();
    #movedSinceRequest = new Set();

    /* The parameters whose controls have moved. `onScreen(id)` gives a component as it is now. */
    readChanges(onScreen) {
      const changes = {};
      for (const [key, { props }] of this.#drawn) {
        const live = onScreen(props.id);
        if (!live || knockon.same(props.value ?? "", live.props.value ?? "")) continue;
        props.value = live.props.value;
        this.#movedSinceRequest.add(key);
        // A slider over words, such as periods, holds the word's position.
        const steps = props["data-steps"];
        changes[props.id.control] = steps ? JSON.parse(steps)[props.value] : props.value;
      }
      return changes;
    }

    /* Updates that put each moved slider's value in its box, without waiting for the server. */
    boxesToMatch(changes) {
      const updates = [];
      for (const [name, value] of Object.entries(changes)) {
        const boxKey = `${name}/box`;
        const box = this.#drawn.get(boxKey);
        if (!box || box.props.value === value) continue;
        box.props.value = value;
        this.#movedSinceRequest.add(boxKey);
        updates.push({ id: box.props.id, props: { value } });
      }
      return updates;
    }

    forgetMoves() {
      this.#movedSinceRequest.clear();
    }

    /* Takes the controls of a new tree. One that has moved since the request keeps its value. */
    adopt(tree) {
      const drawn = new Map();
      knockon.visit(tree, (component) => {
        const id = component.props.id;
        if (!id?.control) return;
        const key = `${id.control}/${id.kind}`;
        if (this.#movedSinceRequest.has(key) && this.#drawn.has(key)) {
          component.props.value = this.#drawn.get(key).props.value;
        }
        drawn.set(key, component);
      });
      this.#drawn = drawn;
    }
  }

  /* A pasted 0,35 as 0.35, or null if the comma is no decimal mark: 1,234 may be thousands. */
  function withDecimalPoint(text) {
    const hasDecimalComma = /^\s*-?(0,\d+|\d+,(\d{1,2}|\d{4,}))\s*%?\s*$/.test(text ?? "");
    return hasDecimalComma ? text.replace(",", ".") : null;
  }

  Object.assign(knockon, { Controls, withDecimalPoint });
})();
