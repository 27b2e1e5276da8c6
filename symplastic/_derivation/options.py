"""The style and the method of a sheet. It needs no SymPy, so that the command's help is quick."""

from typing import NamedTuple, Self

from symplastic._errors import unknown

STYLES = ("calculation", "textbook")


class Method(NamedTuple):
    parts: str | None  # the function in `methods/` that gives its parts of the sheet; None if it is a history
    allows_bars: bool = True
    allows_axial_force: bool = False  # if so, it then gives way to the one derivation by statics


METHODS = {
    "combination": Method("combination:combination_parts", allows_axial_force=True),
    "statics": Method("statics:statics_parts", allows_bars=False, allows_axial_force=True),
    "centres": Method("centres:centres_parts", allows_bars=False),
    "trials": Method("trials:trials_parts"),
    "incremental": Method(None, allows_axial_force=True),
}
DEFAULT_METHOD = "combination"


class Options(NamedTuple):
    style: str = STYLES[0]
    method: str = DEFAULT_METHOD
    theory: bool = False
    problem_only: bool = False

    def checked(self) -> Self:
        for key, value, known in (("style", self.style, STYLES), ("method", self.method, METHODS)):
            if value not in known:
                raise unknown(key, str(value), known, key)
        return self

    def command(self, combination: str | None) -> list[str]:
        """That which asks for this."""
        flags = {
            f"--style={self.style}": self.is_textbook,
            f"--method={self.method}": self.method != DEFAULT_METHOD,
            "--theory": self.theory,
            "--problem-only": self.problem_only,
            f"--combination={combination}": combination is not None,
        }
        return ["sheet", *(flag for flag, is_given in flags.items() if is_given)]

    @property
    def is_history(self) -> bool:
        return METHODS[self.method].parts is None

    @property
    def is_textbook(self) -> bool:
        return self.style == "textbook"
