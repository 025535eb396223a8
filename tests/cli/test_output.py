"""A warning reaches the user once on a terminal, and always on a redirected standard error."""

import sys

import pytest

DOUBTFUL = "variance --m 1 --regime kinetic --N 1023 --delta"


@pytest.mark.parametrize("delta", ["1", "1,2,"])
@pytest.mark.parametrize("options", ["", "--format latex", "--format latex --bare", "--format csv"])
def test_a_terminal_shows_a_warning_once(options, delta, run, monkeypatch):
    for stream in (sys.stdout, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    done = run(f"{DOUBTFUL} {delta} {options}")
    assert (done.out + done.err).count("Outside") == 1


@pytest.mark.parametrize("terminal", ["stdout", "stderr"])
def test_a_warning_goes_to_both_streams_if_one_is_redirected(terminal, run, monkeypatch):
    monkeypatch.setattr(getattr(sys, terminal), "isatty", lambda: True)
    done = run(f"{DOUBTFUL} 1")
    assert "Outside" in done.out and "Outside" in done.err
