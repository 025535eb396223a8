"""Remake images/explorer.png. This needs selenium, and chromium and chromedriver on the PATH."""

import sys
import tempfile
from pathlib import Path

import mganalytic as mg

DOCS = Path(__file__).parent
sys.path.insert(0, str(DOCS.parent / "tests"))

from visit import Visit  # noqa: E402


def main():
    with tempfile.TemporaryDirectory() as folder, Visit("chromium", Path(folder)) as visit:
        page = mg.explore(Path(folder, "explorer.html"), m=2, N=1023, R=16383, seed=62)
        visit.open(page.path, size=(1600, 900))
        for key in ("w", "g"):
            visit.keys(key)
            visit.until("!session.batch")
        visit.keys("s", *["ARROW_RIGHT"] * 9)
        visit.until("session.t === session.record.end + 9")
        visit.driver.save_screenshot(DOCS / "images" / "explorer.png")


if __name__ == "__main__":
    main()
