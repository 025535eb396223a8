"""A reader who knows no symbol until the words "let X be" or "let X =" have named it."""

import re
from collections import Counter

from mganalytic.render.explanation import as_markdown
from mganalytic.render.formula import Equation, Estimate, inline
from mganalytic.render.table import Table

_SHORT_WORDS = "am an as at be by do go he if in is it ln me no of on or so to up us we"
_KNOWN = {*_SHORT_WORDS.split(), *"π Σ Π exp erf erfc erfinv log sin cos max min sgn".split()}  # noqa: SIM905
_SPELLED = re.compile("alpha|beta|gamma|delta|theta|kappa|lambda|rho|sigma|tau|phi|psi|omega", re.I)

CITATION = re.compile(r"\bEqs?\. \(\d+\)|\bTables? [IVX]+\b(?: and [IVX]+\b)?")
_NOT_SYMBOLS = re.compile(
    rf"{CITATION.pattern}|Secs?\. [IVX]+|Phys\. Rev\. [A-Z]|['’]s\b|(?<=\b[01])s\b|\be(?=\^)"
    r"|-th\b|(?<=\d)e(?=[+-]?\d)|\b[Aa](?= (?!be |and )[a-z]{2,})"
)
_TOKEN = re.compile(r"(?P<name>[A-Za-z]+|[Α-Ωα-ω⟨])(?P<index>_[A-Za-zα-ω]+)?(?P<call>\()?")
_LET = re.compile(
    r"\b[Ll]et ((?:(?! be | = )(?:\band\b|tau|_[a-z]+|(?![a-z]{3})[^.;:]))+) (?:be|=) "
)

# Words that this project uses in its own sense, and the paper does not.
TERMS = ("gap", "cell", "threshold", "direction", "cumulant")


def symbols(text):
    """Each symbol with its place, such as (4, 'ξ_a'). Digits as indices or powers are dropped."""
    text = _NOT_SYMBOLS.sub(lambda found: " " * len(found[0]), text)
    for token in _TOKEN.finditer(text):
        name = token["name"]
        if name in _KNOWN or (len(name) == 2 and name.istitle() and name.lower() in _KNOWN):
            continue
        if len(name) == 1:
            yield token.start(), name + (token["index"] or "")
        elif len(name) == 2 or name.isupper():
            yield from ((token.start(), letter) for letter in name)
        elif token["call"] or _SPELLED.fullmatch(name):
            yield token.start(), name


def passages(item):
    """The pieces of text in something shown, in reading order."""
    if isinstance(item, Equation):
        return [item.label, inline(item.expr)]
    if isinstance(item, Estimate):
        return [item.label]
    if isinstance(item, Table):
        return [item.caption, *item.columns, *(str(cell) for row in item.rows for cell in row)]
    return [item]


def step_passages(step):
    return [step.title, step.why, *(text for item in step.shown for text in passages(item))]


def undefined_symbols(steps):
    """Each symbol that is used before it is defined, with the passage where it first is."""
    known, faults = set(), {}
    for text in (text for step in steps for text in step_passages(step)):
        defining = [range(*found.span(1)) for found in _LET.finditer(text)]
        for place, symbol in symbols(text):
            if any(place in span for span in defining):
                known.add(symbol)
            elif symbol not in known and not set(symbol) - {"_"} <= known:
                faults.setdefault(symbol, text)
    return faults


def undefined_terms(steps):
    """Each term of art whose first step has no sentence that introduces it."""
    faults = []
    for term in TERMS:
        texts = (" ".join(step_passages(step)) for step in steps)
        first = next((text for text in texts if re.search(rf"\b{term}s?\b", text)), None)
        if first and not re.search(rf"\b([Ll]et|[Cc]all) [^.]*\b{term}\b", first):
            faults.append(term)
    return faults


def named_in_legend(line):
    """The symbols that a line such as 'Here N is ...; ρ = R/N is ...' explains."""
    subjects = (re.split(" is | = ", clause)[0] for clause in line[len("Here") :].split("; "))
    return {symbol for subject in subjects for _, symbol in symbols(subject)}


def defined_twice(steps):
    """Each letter that two sentences define, with both. Only the counters n and j may recur."""
    first, faults = {}, {}
    for text in (text for step in steps for text in step_passages(step)):
        for found in _LET.finditer(text):
            without_arguments = re.sub(r"\(.*?\)", "", found[1]).replace("⟨ ⟩", "average")
            names = re.findall(r"\b(?!and\b)[^\s,]+", without_arguments)
            for name in set(names) - {"n", "j"}:
                if name in first:
                    faults[name] = [first[name], text[found.start() :]]
                first[name] = text[found.start() :]
    return faults


def repeated(steps):
    """Each long passage of prose that comes more than once."""
    texts = (x for step in steps for x in (step.why, *step.shown) if isinstance(x, str))
    counts = Counter(text.partition(" Compare ")[0] for text in texts)
    return [text for text, count in counts.items() if count > 1 and len(text) > 160]


def private_words(texts):
    """The names that the source has for its own parts, which mean nothing to a reader."""
    return re.findall(r"(?i)\b(?:lockstep|parity|shifts?|matched)\b", " ".join(texts))


def unused(steps):
    """The symbols that the notation defines, although no other sentence or formula has them."""
    notation, *later = (" ".join(step_passages(step)) for step in steps)
    defined = (found[1] for found in _LET.finditer(notation))
    rest = {x[0] for _, x in symbols(" ".join([_LET.sub("", notation), *later]))}
    return [x for names in defined if (x := names[0]) not in rest and x != "a"]


def not_typeset(steps):
    """Each symbol in the prose that would be printed as a word, with its passage."""
    prose = (x for step in steps for x in (step.why, *step.shown) if isinstance(x, str))
    bare = (re.sub(r"\$+[^$]*\$+|`[^`]*`", "0", as_markdown(text)) for text in prose)
    return {x: text for text in bare for _, x in symbols(text) if x not in ("a", "A")}
