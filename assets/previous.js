/* While a job works out the next result, the last one stays on the page. components/page.py says
   what each is about, so that none outlives its tab or its dataset. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;

  const hasClass = (name) => (props) => props.className?.split(" ").includes(name);

  function propsWhere(tree, isSought) {
    let found;
    knockon.visit(tree, ({ props }) => {
      if (!found && isSought(props)) found = props;
    });
    return found;
  }

  const part = (tree, name) => propsWhere(tree, hasClass(name));

  /* What the result on a page is about. Nothing, if it shows a form, a refusal or a job. */
  const resultOn = (page) => part(page.tree, "panels")?.["data-result"];

  /* The job that stands where the result will: its `key`, `done`, `message` and `stopped`. */
  function jobOn(page) {
    const job = propsWhere(part(page.tree, "panels")?.children, (props) => props["data-job"]);
    return job && JSON.parse(job["data-job"]);
  }

  /* Puts the `earlier` page's result into this one, if this one awaits another about the same.
     The controls stay the new ones. `shown` is the tree on the screen. */
  function keepResult(page, earlier, shown) {
    const panels = part(page.tree, "panels");
    if (!panels?.["data-awaits"] || panels["data-awaits"] !== resultOn(earlier)) return false;
    for (const name of ["badge", "lead", "panels"]) Object.assign(part(page.tree, name), part(earlier.tree, name));
    keepNotices(part(page.tree, "notices"), part(earlier.tree, "notices"));
    // A slider among the panels may be the very one that started the job.
    knockon.visit(panels.children, ({ props }) => {
      const live = props.id?.control && propsWhere(shown, (other) => knockon.same(other.id, props.id));
      if (live) props.value = live.value;
    });
    return true;
  }

  /* The assumptions in sight must be those of the figures in sight. */
  function keepNotices(now, earlier) {
    const isFresh = (notice) => !earlier.children.some((other) => knockon.same(other, notice));
    const fresh = now.children.filter((notice) => isFresh(notice) && !hasClass("assumed")(notice.props));
    now.children = [...fresh, ...earlier.children];
  }

  Object.assign(knockon, { resultOn, jobOn, keepResult });
})();
