"""Each mathematical sign has a spelling for the terminal, for plain ASCII and for LaTeX."""

RAISED, LOWERED, DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "₀₁₂₃₄₅₆₇₈₉₋₊", "0123456789-+"
FLATTEN = str.maketrans(RAISED + LOWERED, DIGITS * 2)
GREEK = dict(
    zip(
        "αβγδεζηθκλμνξπρστφχψωΓΔΘΛΦΨΩ",
        (  # noqa: SIM905
            "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi pi rho sigma tau "
            "phi chi psi omega Gamma Delta Theta Lambda Phi Psi Omega"
        ).split(),
        strict=True,
    )
)
RELATIONS = {
    "≈": ("~", r"\approx"),
    "≡": ("=", r"\equiv"),
    "∝": ("~", r"\propto"),
    "≤": ("<=", r"\le"),
    "≥": (">=", r"\ge"),
    "≫": (">>", r"\gg"),
    "≪": ("<<", r"\ll"),
    "≠": ("!=", r"\ne"),
    "→": ("->", r"\to"),
    "∈": ("in", r"\in"),
    "~": ("~", r"\sim"),
}
OPERATORS = {
    "−": ("-", "-"),
    "±": ("+/-", r"\pm"),
    "∓": ("-/+", r"\mp"),
    "×": ("x", r"\times"),
    "·": (".", r"\cdot"),
    "∩": ("&", r"\cap"),
}
SIGNS = (
    {letter: (name, "\\" + name) for letter, name in GREEK.items()}
    | RELATIONS
    | OPERATORS
    | {
        "Σ": ("sum", r"\Sigma"),
        "Π": ("prod", r"\Pi"),
        "∫": ("int", r"\int"),
        "∂": ("d", r"\partial"),
        "′": ("'", "'"),
        "─": ("-", "-"),
        "√": ("sqrt", r"\surd"),
        "∞": ("oo", r"\infty"),
        "⟨": ("<", r"\langle"),
        "⟩": (">", r"\rangle"),
        "⌊": ("floor(", r"\lfloor"),
        "⌋": (")", r"\rfloor"),
        "…": ("...", r"\ldots"),
    }
)


def raised(number: int | str) -> str:
    """Return a whole number in superscript digits."""
    return str(number).translate(str.maketrans(DIGITS, RAISED))


def lowered(number: int | str) -> str:
    """Return a whole number in subscript digits."""
    return str(number).translate(str.maketrans(DIGITS, LOWERED))
