"""How a sheet is to be told."""

from dataclasses import dataclass

from .._errors import unknown

STYLES = ("calculation", "textbook")
METHODS = ("combination", "statics", "centres", "trials", "incremental")


@dataclass(frozen=True)
class Options:
    style: str = STYLES[0]
    method: str = METHODS[0]
    theory: bool = False
    problem_only: bool = False

    def __post_init__(self) -> None:
        for key, value, known in (("style", self.style, STYLES), ("method", self.method, METHODS)):
            if value not in known:
                raise unknown(key, str(value), known, key)

    @property
    def is_textbook(self) -> bool:
        return self.style == "textbook"
