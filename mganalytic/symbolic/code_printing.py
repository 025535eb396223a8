"""SymPy's printers learn here how to write the package's own functions."""

from typing import Any, ClassVar

import sympy as sp


def printed(printer: Any, expr: Any) -> str:
    """Return a part of a formula as this SymPy printer writes it."""
    return printer._print(expr)  # noqa: SLF001


class Printable(sp.Function):
    """A printable function shows as a letter, and is written out as a formula in code.

    A subclass gives whichever it has of the formulas `spelled`, `portable` and `for_doubles`.
    """

    letter: ClassVar[str] = ""  # as formulas show it, if not by its name
    latex_letter: ClassVar[str] = ""
    shown: ClassVar[slice] = slice(None)  # of its arguments

    @classmethod
    def spelled(cls, *arguments: Any) -> sp.Expr | None:
        """Return the defining formula in SymPy's own functions, if there is one."""
        return None

    @classmethod
    def portable(cls, *arguments: Any) -> sp.Expr | None:
        """Return the exact formula that other programs, and plain SymPy, handle best."""
        return cls.spelled(*arguments)

    @classmethod
    def for_doubles(cls, *arguments: Any) -> sp.Expr | None:
        """Return a finite formula that neither overflows nor cancels in double precision."""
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
        """Write a call if the printer knows the function, as in lambdify, or else a formula."""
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
