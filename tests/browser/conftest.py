from contextlib import contextmanager

import pytest

from benchmarks.processes import SETTLED, chromium, chromium_path, dashboard
from netcore.io.folder import dataset_files
from tests.conftest import need
from tests.odd_data import ODD


@pytest.fixture(scope="package")
def browser():
    need(chromium_path(), "Chromium")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="package")
def site_home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="package")
def site(browser, site_home):
    for name, dataset in ODD.items():
        (site_home / "datasets" / name).mkdir(parents=True)
        for file, content in dataset_files(dataset).items():
            (site_home / "datasets" / name / file).write_bytes(content)
    with dashboard(site_home) as address:
        yield address


@pytest.fixture
def visit(browser):
    """Opens an address in a fresh browser profile. Any error or foreign request fails the test."""

    @contextmanager
    def opened(address, **options):
        with browser.new_context(
            **{"viewport": {"width": 1366, "height": 768}} | options
        ) as context:
            context.set_default_timeout(90_000)
            page, problems, host = context.new_page(), [], "/".join(address.split("/")[:3])
            page.on(
                "console", lambda message: message.type == "error" and problems.append(message.text)
            )
            page.on("pageerror", lambda error: problems.append(str(error)))
            page.on(
                "request",
                lambda r: r.url.startswith((host, "data:", "blob:")) or problems.append(r.url),
            )
            page.goto(address)
            page.wait_for_selector(SETTLED)
            yield page
            assert not problems

    return opened
