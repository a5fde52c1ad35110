"""Every tab of every page at three widths and in both themes: `python -m tests.browser.tour [FOLDER] [EXAMPLE]`.

Prints axe-core's serious findings, console errors and sideways overflow, and saves screenshots into the folder.
"""

import sys
import tempfile
from itertools import product
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from dashboard.web.page import all_pages
from dashboard.web.view import address
from tests.browser.harness import Planner, launch, serving


def serious_faults(page):
    """What axe-core rates as serious or critical, with the first element that shows each."""
    found = Axe().run(page, options={"resultTypes": ["violations"], "preload": False}).response["violations"]
    return [
        f"{fault['id']} ({len(fault['nodes'])}): {fault['nodes'][0]['html'][:200]}"
        for fault in found
        if fault["impact"] in ("serious", "critical")
    ]


def _await_jobs(planner):
    expect(planner.page.locator(".job-controls.working")).to_have_count(0, timeout=120_000)
    planner.settle()


def _look(planner, name, folder):
    page, faults = planner.page, []
    for width, theme in product((390, 1366, 1920), ("light", "dark")):
        page.set_viewport_size({"width": width, "height": 900})
        page.emulate_media(color_scheme=theme)
        page.wait_for_timeout(250)
        planner.settle()
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            faults.append(f"wider than {width} px")
        if (width, theme) in ((390, "dark"), (1366, "light")):
            faults += serious_faults(page)
        if folder:
            page.screenshot(path=Path(folder) / f"{name}-{width}-{theme}.png", full_page=True)
    return list(dict.fromkeys(faults))


def main(folder=None, example=None):
    clean, tabs = True, [(page, tab) for page in all_pages().values() for tab in page.tabs]
    with tempfile.TemporaryDirectory() as home, serving(home) as (url, _), sync_playwright() as playwright:
        planner = Planner(launch(playwright).new_context(), url)
        for page, tab in tabs:
            planner.open(address(page.path, example, tab=tab.key))
            _await_jobs(planner)
            name = f"{page.order:02d}-{page.path[1:]}-{tab.key}"
            faults = _look(planner, name, folder) + planner.faults
            print(name, *faults or ["no fault"], sep="\n    ", flush=True)
            clean, planner.faults = clean and not faults, []
    return not clean


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
