"""How SymPy's printers write a function that they do not know."""

from typing import Any, ClassVar

import sympy as sp


def printed(printer: Any, expr: Any) -> str:
    """A part of a formula, as a SymPy printer writes it."""
    return printer._print(expr)  # noqa: SLF001


class Printable(sp.Function):
    """A subclass gives those of the three formulas that it has."""

    letter: ClassVar[str] = ""  # as formulas show it, if not by its name
    latex_letter: ClassVar[str] = ""
    shown: ClassVar[slice] = slice(None)  # of its arguments

    @classmethod
    def spelled(cls, *arguments: Any) -> sp.Expr | None:
        """The defining formula, in SymPy's own functions."""
        return None

    @classmethod
    def portable(cls, *arguments: Any) -> sp.Expr | None:
        """The exact formula that other programs, and SymPy without this class, handle best."""
        return cls.spelled(*arguments)

    @classmethod
    def for_doubles(cls, *arguments: Any) -> sp.Expr | None:
        """A finite formula that neither overflows nor cancels in double precision."""
        return None

    def _readable(self, printer: Any) -> str:
        return f"{self.letter or self.func}({printer.stringify(self.args[self.shown], ', ')})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        name, power = self.latex_letter or self.letter, f"^{{{exp}}}" if exp else ""
        inside = ", ".join(printed(printer, x) for x in self.args[self.shown])
        if not name:
            return printer._print_Function(self, exp)  # noqa: SLF001
        if name.endswith("_"):
            return f"{name}{{{inside}}}{power}"
        return rf"{name}\left({inside}\right){power}"

    def _code(self, printer: Any) -> str:
        """A call, if the printer was told of the function, as by lambdify; else a formula."""
        if isinstance(name := printer.known_functions.get(type(self).__name__), str):
            return f"{name}({', '.join(map(printer._print, self.args))})"  # noqa: SLF001
        return self._written(printer, self.for_doubles(*self.args))

    def _mpmathcode(self, printer: Any) -> str:
        if type(self).__name__ not in printer.known_functions:
            return self._mcode(printer)
        # Converted, so that even a whole number is answered at mpmath's precision.
        convert = printer._module_format("mpmath.mpmathify")  # noqa: SLF001
        arguments = (f"{convert}({printed(printer, x)})" for x in self.args)
        return f"{type(self).__name__}({', '.join(arguments)})"

    def _mcode(self, printer: Any) -> str:
        return self._written(printer, self.portable(*self.args))

    def _written(self, printer: Any, formula: sp.Expr | None) -> str:
        if formula is None:
            raise NotImplementedError(f"{self.func} has no closed form to print; use lambdify")
        return f"({printed(printer, formula)})"

    _ccode = _cxxcode = _fcode = _julia = _octave = _rcode = _javascript = _rust_code = _code
    _pythoncode = _numpycode = _lambdacode = _code
    _maple = _mcode
