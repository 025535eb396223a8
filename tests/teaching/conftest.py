"""The browsers that open the explorer."""

import pytest
from visit import Visit, missing

import mganalytic as mg


@pytest.fixture(scope="session")
def page(tmp_path_factory):
    return mg.explore(tmp_path_factory.mktemp("explorer") / "a game.html").path


@pytest.fixture(
    scope="session", params=["chromium", pytest.param("firefox", marks=pytest.mark.slow)]
)
def browser(request, lacking, tmp_path_factory):
    if program := missing(request.param):
        lacking(program)
    with Visit(request.param, tmp_path_factory.mktemp("downloads")) as browser:
        yield browser


@pytest.fixture
def visit(browser, page):
    """Show the page as it opens, and fail if it has an error or tries to load anything."""
    browser.start_over(page)
    yield browser
    assert browser.drawn("complaints") == []
