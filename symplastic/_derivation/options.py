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

    def command(self, combination: str | None) -> list[str]:
        """That which asks for this."""
        flags = [f"--style={self.style}"] * self.is_textbook + [f"--method={self.method}"] * (self.method != METHODS[0])
        flags += ["--theory"] * self.theory + ["--problem-only"] * self.problem_only
        return ["sheet", *flags, *[f"--combination={combination}"] * (combination is not None)]

    @property
    def is_textbook(self) -> bool:
        return self.style == "textbook"
