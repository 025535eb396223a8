"""Remake images/explorer.png. Needs playwright, and chromium on the PATH."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from mganalytic.teaching.explorer import explore

PICTURE = Path(__file__).parent / "images" / "explorer.png"


def main():
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1600, "height": 900}, reduced_motion="reduce")
        page.goto(explore(Path(folder, "explorer.html")).path.as_uri())
        page.click("#kinetic")
        page.check("[name=m][value='2']")
        for button in ("sweep", "many"):
            page.click(f"#{button}")
            page.wait_for_function("explorer.session.batch === null")
        for button in ("skip", *["step"] * 9):
            page.click(f"#{button}")
        page.click("h1")
        page.screenshot(path=PICTURE)


if __name__ == "__main__":
    main()
