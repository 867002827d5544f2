/* What a page says while its figures are not those of its controls. assets/cards.js shows it. */
(function () {
  window.knockon ??= {};
  const { knockon } = window;
  const OLD = "What you see is the old result, not the answer to these settings.";
  const AWAY = [502, 503, 504]; // a proxy's ways of saying so

  /* Whether asking again later may help. A request that reached nobody has the status 0. */
  const isAway = (failure) => failure.status === 0 || AWAY.includes(failure.status);

  function failureCard(failure) {
    if (isAway(failure)) {
      const words = "This page will carry on by itself when Knockon is running again.";
      return { title: "The server is not answering", words, alert: true, button: ["Try now", "retry"] };
    }
    const words = failure.status ? failure.message : "";
    // The session, or the token that goes with it, has lapsed.
    if ([400, 401].includes(failure.status)) return { title: "This page must be reloaded", words, alert: true, button: ["Reload", "reload"] };
    return { title: "The page could not be updated", words, alert: true, button: ["Try again", "retry"] };
  }

  function jobCard({ stopped, message, done }) {
    if (stopped) return { title: "The job has stopped", words: stopped, alert: true, button: ["Run again", "rerun"] };
    return { title: "Working on it", words: `${message}…`, done, button: ["Cancel", "cancel"] };
  }

  function cardFor({ page, failure, isSlow, isLeaving }) {
    if (failure) return failureCard(failure);
    if (isLeaving) return isSlow ? { title: "Opening the page", done: null } : null;
    if (isSlow) return { title: "Working on it", done: null };
    // With no old result to keep, the job has a panel of its own.
    return page.isOld ? jobCard(page.job) : null;
  }

  /* `old` is "marked", "hidden" or empty. `unanswered` holds the changes that are yet to be drawn. */
  function statusOf(now) {
    const { page, unanswered, failure, isSlow, isLeaving } = now;
    const isBehind = Boolean(failure || isSlow) && Object.keys(unanswered).length > 0;
    const card = cardFor(now);
    if (isBehind && knockon.switchesDataset(page.state, unanswered)) return { old: "hidden", card };
    if (!isBehind && !page.isOld) return { old: "", card };
    const warning = knockon.resultOn(page) && !isLeaving ? OLD : "";
    return { old: "marked", card: card && { ...card, warning } };
  }

  Object.assign(knockon, { statusOf, isAway });
})();
