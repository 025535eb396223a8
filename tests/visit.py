"""Working the explorer in a stock Chromium or Firefox, through Selenium."""

import os
import shutil
import sys
import time
from importlib.util import find_spec
from itertools import count

# The names that each browser goes by, and the name of its driver.
PROGRAMS = {
    "chromium": (("chromium", "chromium-browser", "google-chrome"), "chromedriver"),
    "firefox": (("firefox-esr", "firefox"), "geckodriver"),
}
DESKTOP = (1280, 720)
PATIENCE = 60  # seconds: only a failing test waits so long

# This runs before the page's own script. Motion is reduced unless the address asks for it.
LISTEN = """() => {
  window.complaints = [];
  addEventListener("error", (event) => complaints.push(event.error?.stack ?? event.message));
  addEventListener("unhandledrejection", (event) => complaints.push(`${event.reason}`));
  // The page's security policy turns any attempt to load something into this event.
  addEventListener("securitypolicyviolation", (event) => complaints.push(event.blockedURI));
  const match = matchMedia;
  const reduced = { matches: !location.search.includes("moving") };
  window.matchMedia = (query) => (query.includes("reduced-motion") ? reduced : match(query));
}"""

# Two frames let the page draw its changes, and a third lets a resized view draw itself.
DRAWN = """const given = arguments;
const byId = (id) => document.getElementById(id);
const session = window.explorer?.session;
return (async () => {
  for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
  return %s;
})();"""

START_OVER = """(document.activeElement.blur(), byId("scaling").click(), byId("forget").click())"""


def _program(browser):
    return next(filter(None, map(shutil.which, PROGRAMS[browser][0])), None)


def missing(browser):
    """Return the name of something that is needed to drive `browser` and is absent, or None."""
    driver = PROGRAMS[browser][1]
    needs = {"selenium": find_spec("selenium"), browser: _program(browser)}
    needs[driver] = shutil.which(driver)
    return next((name for name, found in needs.items() if not found), None)


def _launch(browser, downloads):
    from selenium import webdriver

    # With both paths given, Selenium does not try to download a browser or a driver.
    driver = shutil.which(PROGRAMS[browser][1])
    if browser == "firefox":
        options, service = webdriver.FirefoxOptions(), webdriver.FirefoxService(driver)
        flags = ["-headless"]
        options.set_preference("browser.download.folderList", 2)
        options.set_preference("browser.download.dir", str(downloads))
        options.set_preference("browser.download.alwaysOpenPanel", False)
    else:
        options, service = webdriver.ChromeOptions(), webdriver.ChromeService(driver)
        flags = ["--headless", "--disable-gpu", "--disable-component-update", "--hide-scrollbars"]
        if hasattr(os, "geteuid") and os.geteuid() == 0:
            flags.append("--no-sandbox")  # without which Chromium refuses to run as root
        settings = {"download.default_directory": str(downloads)}
        settings["profile.default_content_setting_values.automatic_downloads"] = 1
        options.add_experimental_option("prefs", settings)
    options.binary_location, options.enable_bidi = _program(browser), True
    for flag in flags:
        options.add_argument(flag)
    return (webdriver.Firefox if browser == "firefox" else webdriver.Chrome)(options, service)


def eventually(find):
    """Return the first true value that `find()` gives."""
    deadline = time.monotonic() + PATIENCE
    while not (found := find()):
        assert time.monotonic() < deadline, "the page never reached the expected state"
        time.sleep(0.02)
    return found


class Visit:
    """A browser with one tab, whose downloads go to `folder`. A `target` is a CSS selector."""

    def __init__(self, browser, folder):
        self.folder, self.size, self.loaded, self.loads = folder, None, None, count()
        self.driver = _launch(browser, folder)
        self.driver.set_script_timeout(PATIENCE)
        self.driver.script.pin(LISTEN)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.driver.quit()

    def open(self, file, address="", size=DESKTOP, moving=False):
        """Load `file` afresh, with the `address` after its name."""
        # With the query of an earlier load, only the address would change.
        url = f"{file.as_uri()}?{'moving' if moving else 'still'}{next(self.loads)}"
        self.loaded = None if address or moving else file
        if size != self.size:
            self.resize(*size)
        self.driver.get(url + address)
        self.drawn("null")

    def start_over(self, file):
        """Show `file` as it opens. Undoing a test's changes is much quicker than loading it."""
        self.driver.switch_to.default_content()
        if (self.loaded, self.size) != (file, DESKTOP):
            self.open(file)
        self.keys("ESCAPE", "TAB")
        self.drawn(START_OVER)

    def resize(self, width, height):
        self.size, tab = (width, height), self.driver.current_window_handle
        viewport = {"width": width, "height": height}
        self.driver.browsing_context.set_viewport(context=tab, viewport=viewport)
        self.until(f"innerWidth === {width} && innerHeight === {height}")

    def drawn(self, expression, *given):
        """Return the value of `expression`, once the page has drawn its changes."""
        return self.driver.execute_script(DRAWN % expression, *given)

    def until(self, condition):
        return eventually(lambda: self.drawn(condition))

    def session(self, name):
        return self.drawn(f"session.{name}")

    def text(self, id):
        return " ".join(self.drawn(f"byId('{id}').textContent").split())

    def pictures(self, *ids):
        return self.drawn("given[0].map((id) => byId(id).toDataURL())", ids)

    def box(self, target):
        return self.drawn("given[0].getBoundingClientRect().toJSON()", self.find(target))

    def choose(self, **settings):
        self.drawn("session.choose(given[0])", settings)
        self.drawn("null")

    def find(self, target):
        return self.driver.find_element("css selector", target)

    def shown(self, target):
        """Return how many of the elements that match `target` are displayed."""
        matches = "[...document.querySelectorAll(given[0])]"
        return self.drawn(f"{matches}.filter((each) => each.checkVisibility()).length", target)

    def actions(self):
        from selenium.webdriver import ActionChains

        return ActionChains(self.driver, duration=0)

    def point(self, target, x=0, y=0):
        """Return actions that start by moving to `x` and `y` from the centre of `target`."""
        element = self.find(target)
        self.drawn("given[0].scrollIntoView({ block: 'nearest' })", element)
        return self.actions().move_to_element_with_offset(element, x, y)

    def click(self, target, x=0, y=0):
        self.point(target, x, y).click().perform()

    def focus(self, target):
        self.drawn("given[0].focus()", self.find(target))

    def keys(self, *keys):
        """Type wherever the focus is. A name in capitals, such as ENTER, is that key."""
        from selenium.webdriver import Keys

        self.actions().send_keys(*(getattr(Keys, key, key) for key in keys)).perform()

    def paste(self):
        from selenium.webdriver import Keys

        held = Keys.COMMAND if sys.platform == "darwin" else Keys.CONTROL
        self.actions().key_down(held).send_keys("v").key_up(held).perform()

    def fill(self, target, *keys):
        """Select what is in the field `target`, and type over it."""
        self.click(target, -20)
        self.drawn("given[0].select()", self.find(target))
        self.keys("BACKSPACE", *keys)

    def download(self, target):
        """Click `target`, and return the file that the browser saves."""
        before = set(self.folder.iterdir())
        self.click(target)

        def finished():
            new = set(self.folder.iterdir()) - before
            whole = len(new) == 1 and all(file.suffix in (".csv", ".html") for file in new)
            return whole and all(file.stat().st_size for file in new) and new.pop()

        return eventually(finished)
