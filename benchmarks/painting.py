"""The first paint, and from a slider to the painted network, in Chromium."""

import json
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np
import requests
from playwright.sync_api import Browser, Page

from benchmarks.measure import Row
from benchmarks.networks import random_banks
from benchmarks.processes import SETTLED, Visitor, chromium, dashboard, free_port, running, wait_for
from netcore.dataset import Dataset
from netcore.io.folder import dataset_files

# Records the end of each frame in which the network's data had changed.
_WATCH = """() => {
  const cy = document.querySelector('.network > div')._cyreg.cy;
  const data = () => JSON.stringify(cy.nodes().map(n => n.data()));
  let last = data();
  window.paints = [];
  for (const kind of ['pointerdown', 'pointerup'])
    addEventListener(kind, e => (window[kind] = e.timeStamp), true);
  (function frame() {
    if (data() !== last)
      requestAnimationFrame(() => setTimeout(() => paints.push(performance.now())));
    last = data();
    requestAnimationFrame(frame);
  })();
}"""


_SLOW_LINK = {"latency": 150, "downloadThroughput": 4e6 / 8, "uploadThroughput": 1e6 / 8}
_FIRST_PAINT = "performance.getEntriesByName('first-contentful-paint')[0].startTime / 1000"


def first_load(browser: Browser, address: str, slow: bool) -> tuple[float, float]:
    """Seconds to the first paint and to the overview's sentence, with an empty browser cache."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = context.new_page()
        if slow:
            session = context.new_cdp_session(page)
            session.send("Network.enable")
            session.send("Network.emulateNetworkConditions", {"offline": False, **_SLOW_LINK})
        page.goto(address, wait_until="commit")
        page.wait_for_selector(SETTLED, timeout=120_000)
        drawn = page.evaluate("performance.now() / 1000")
        return page.evaluate(_FIRST_PAINT), drawn


def starting_page(home: Path) -> float:
    port = free_port()
    command = [sys.executable, "-m", "netcore", "serve", "--port", port, "--no-browser"]
    browser = requests.Session()
    browser.trust_env = False
    start = time.perf_counter()
    with running(command, {"home": home}) as process:
        while process.poll() is None:
            with suppress(requests.ConnectionError):
                reply = browser.get(f"http://127.0.0.1:{port}", headers={"Accept": "text/html"})
                assert "Starting Knockon" in reply.text
                return time.perf_counter() - start
            time.sleep(0.01)
    raise RuntimeError("Knockon did not start")


def first_loads(browser: Browser, address: str) -> Iterator[Row]:
    Visitor(address).ask("/", {})
    painted, _ = first_load(browser, address, slow=False)
    yield Row.under("First paint", painted, 0.5)
    painted, drawn = first_load(browser, address, slow=True)
    yield Row.under("First paint on a slow link", painted, 1)
    yield Row.under("The same, to the overview's sentence", drawn, 6)


def opened(browser: Browser, address: str) -> tuple[Page, Callable[[float], tuple[float, float]]]:
    """The page, and a function from a share of its slider for λ to a point on the screen."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(address)
    page.wait_for_selector(".ag-row")
    page.wait_for_timeout(1500)
    page.evaluate(_WATCH)
    # Knockon's first slider scales the losses, and the bare page has only one.
    tracks = page.locator(".mantine-Slider-track")
    box = tracks.nth(min(1, tracks.count() - 1)).bounding_box()
    assert box
    return page, lambda share: (box["x"] + share * box["width"], box["y"] + box["height"] / 2)


def click_to_paint(browser: Browser, address: str) -> float:
    """The median of twenty jumps, each to a value not seen before."""
    page, point = opened(browser, address)
    times = []
    for i in range(20):
        page.mouse.click(*point((0.75 if i % 2 else 0.3) + 0.011 * i))
        page.wait_for_function("() => paints.at(-1) > pointerdown")
        page.wait_for_timeout(400)
        times.append(page.evaluate("paints.at(-1) - pointerdown") / 1000)
    page.close()
    return float(np.median(times))


def long_drag(browser: Browser, address: str) -> tuple[int, float]:
    """Paints during a drag of sixty steps, and the time from its end to the last paint."""
    page, point = opened(browser, address)
    page.mouse.move(*point(0.99))
    page.mouse.down()
    for share in np.linspace(0.99, 0.2, 60):
        page.mouse.move(*point(share))
        page.wait_for_timeout(30)
    page.mouse.up()
    page.wait_for_timeout(3000)
    return page.evaluate(
        "[paints.filter(t => t < pointerup).length, Math.max(paints.at(-1) - pointerup, 0) / 1000]"
    )


def bare_page(browser: Browser, address: str, file: Path) -> float:
    visitor = Visitor(address)
    port = free_port()
    replies = [visitor.ask("/cascade", {"trigger": "US", "lambda": loss}) for loss in (0.4, 0.85)]
    file.write_text(json.dumps([reply["tree"] for reply in replies]))
    with running([sys.executable, "-m", "benchmarks.bare_page", port, file]) as process:
        wait_for(f"http://127.0.0.1:{port}", process)
        return click_to_paint(browser, f"http://127.0.0.1:{port}")


def run() -> Iterator[Row]:
    network = random_banks()
    with tempfile.TemporaryDirectory() as home, chromium() as browser:
        folder = Path(home) / "datasets/large"
        folder.mkdir(parents=True)
        for name, content in dataset_files(
            Dataset(network.links(), network.nodes.reset_index())
        ).items():
            (folder / name).write_bytes(content)
        yield Row.under("From start to the starting page", starting_page(Path(home)), 1)
        with dashboard(Path(home)) as address:
            yield from first_loads(browser, address)
            bare = bare_page(browser, address, Path(home) / "replies.json")
            yield Row.within(
                "Slider to paint, `imf-2007`, against a bare Dash page",
                click_to_paint(browser, f"{address}/cascade?trigger=US"),
                bare,
                2,
            )
            yield Row.under(
                "Slider to paint, 1,000 banks",
                click_to_paint(browser, f"{address}/cascade?data=large"),
                0.5,
            )
            paints, settling = long_drag(browser, f"{address}/cascade?data=large&rho=0.01")
    yield Row(
        "A 60-step drag on 1,000 banks, paints before release",
        f"{paints}",
        "at least 5",
        paints >= 5,
    )
    yield Row.under("The same, from release to the last paint", settling, 0.5)
