"""Working the explorer in a browser."""


class Visit:
    """An open page, with every complaint and request that it has made."""

    def __init__(self, browser, file, width=1280, height=720, reduced_motion="reduce"):
        size = {"width": width, "height": height}
        self.page = browser.new_page(viewport=size, reduced_motion=reduced_motion)
        self.complaints, self.requests, self.url = [], [], file.as_uri()
        self.page.on("console", lambda message: self.complaints.append(message.text))
        self.page.on("pageerror", lambda error: self.complaints.append(error.stack))
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.goto(self.url)

    def close(self):
        self.page.close()
        assert (self.complaints, self.requests) == ([], [self.url])

    def drawn(self, expression):
        """The value of `expression`, once the page has drawn its changes."""
        frames = "await new Promise(requestAnimationFrame);" * 2
        return self.page.evaluate(f"async () => {{ {frames} return {expression}; }}")

    def session(self, name):
        return self.drawn(f"explorer.session.{name}")

    def text(self, id):
        return " ".join(self.drawn(f"document.getElementById('{id}').textContent").split())

    def pictures(self, *ids):
        return self.drawn(f"{list(ids)}.map((id) => document.getElementById(id).toDataURL())")

    def until(self, condition):
        self.page.wait_for_function(f"explorer.session.{condition}", polling=50, timeout=60_000)

    def choose(self, **settings):
        self.page.evaluate("(settings) => explorer.session.choose(settings)", settings)

    def press(self, id, by="mouse"):
        if by == "mouse":
            self.page.click(f"#{id}")
        elif by == "focus":
            self.page.press(f"#{id}", "Space")
        else:
            self.page.keyboard.press(
                self.page.get_attribute(f"#{id}", "aria-keyshortcuts").split()[0]
            )
