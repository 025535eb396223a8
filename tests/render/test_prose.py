"""The mathematics in a sentence is typeset where it is marked, and the words are left alone."""

import re

import pytest
from hypothesis import given, strategies as st

from mganalytic.render.explanation import as_latex, as_markdown
from mganalytic.render.signs import SIGNS
from mganalytic.render.statement import Statement
from mganalytic.render.text import Math, Sentence, literal, plain, to_latex, to_markdown


@pytest.mark.parametrize(
    ("prose", "latex"),
    [
        ("$Δ = N √(2/(πR))$ is the step", r"$\Delta = N\,\sqrt{2/(\pi R)}$ is the step"),
        ("$c(n) = 2^(−n) C(n, n/2)$", r"$c_{n} = 2^{-n}\,\binom{n}{n/2}$"),
        ("$p(ω)$, $f_fi$ and $α_c$", r"$p_{\omega}$, $f_{\mathrm{fi}}$ and $\alpha_{c}$"),
        ("Appendix A has $A$.", "Appendix A has $A$."),
        ("so $TG = κG²/4$ in it", r"so $TG = \kappa G^{2}/4$ in it"),
        ("$ψ(n)$, $e(s)$ and $4e(1 − q)$", r"$\psi_{n}$, $e_{s}$ and $4e(1 - q)$"),
        ("$Z±$ and $x0$, at $R = 1e9$", r"$Z_\pm$ and $x_{0}$, at $R = 10^{9}$"),
        ("the state's $A¹$, within 2.0%", r"the state's $A^{1}$, within 2.0\%"),
        ("Eqs. (3) and (4), Table I, case (a)", "Eqs.~(3) and (4), Table~I, case (a)"),
        ("Phys. Rev. E 71, 066103 (2005), Sec. V", r"Phys.\ Rev.\ E 71, 066103 (2005), Sec.~V"),
        ("mean-field and/or in_range", r"mean-field and/or in\_range"),
        ("use --explain or `table I`", r"use \texttt{-{}-explain} or \texttt{table I}"),
    ],
)
def test_sentences(prose, latex):
    assert to_latex(prose) == latex


def test_an_equation_alone_on_a_line_is_displayed():
    assert as_latex("$v = κβP$") == "\\[\nv = \\kappa\\beta P\n\\]"
    assert (
        as_markdown("$v = κβP$").startswith("$$\n") and as_latex("$v = 1$ here") == "$v = 1$ here"
    )


def test_markdown_and_cells():
    assert (
        to_markdown("At $ρ ≫ 1$, see `table I` *now*") == r"At $\rho \gg 1$, see `table I` \*now\*"
    )
    assert to_latex(Math("τ(x)")) == r"$\tau(x)$"


@pytest.mark.parametrize(
    "name", ["$HOME/$USER", "a`b`c", r"\\server\$x$", "--out", "$a$ $", "Week_1 A+B"]
)
def test_what_a_user_typed_stays_as_it_was(name):
    sentence = f"In {literal(name)}, at $m = 2$."
    assert plain(sentence) == plain(Sentence(sentence)) == f"In {name}, at m = 2."
    for written in (to_latex(sentence), to_markdown(Sentence(sentence))):
        assert len(re.findall(r"\$", re.sub(r"\\.", "", written))) == 2 and "texttt" not in written


def test_a_command_that_plain_text_lacks_is_an_error():
    assert Statement(r"y = \frac{a}{b}").text() == "y = a/b"
    with pytest.raises(ValueError, match="dfrac"):
        Statement(r"y = \dfrac{a}{b}").text()


@given(
    st.lists(st.sampled_from([*SIGNS, *"aAcCpN()[]^_/,{}$%²₀ 1-*", "exp", " the "]), max_size=14)
)
def test_any_sentence_gives_balanced_ascii(parts):
    latex = re.sub(r"\\[{}$]", "", to_latex("".join(parts)))
    assert latex.isascii() and latex.count("$") % 2 == 0 and latex.count("{") == latex.count("}")
