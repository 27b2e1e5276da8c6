"""The errors that callers can catch."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class SymplasticError(Exception):
    """No answer is given. `file` and `key` say where the trouble is, when that is known, and `cause` what it is."""

    def __init__(self, cause: str, key: str | None = None, file: str | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.key = key
        self.file = file

    def __str__(self) -> str:
        return ": ".join(part for part in (self.file, self.key, self.cause) if part)


class InputError(SymplasticError):
    """The input cannot be used."""


class NoCollapseError(InputError):
    """The growing loads do no work in any mechanism."""


class OverloadedError(InputError):
    """The constant loads alone collapse the frame."""

    factor = 0.0  # the multiple of them that it would carry


class ProofError(SymplasticError):
    """An answer could not be proven exactly, so none is given."""


class TooLargeError(SymplasticError):
    """The working would be too large. It is no `ProofError`, so that it passes the fallbacks that catch those."""


class NoClosedFormError(ProofError):
    """Only bounds could be given, and they need values for the free ratios."""


@contextmanager
def located(*, file: str | None = None, key: str | None = None) -> Iterator[None]:
    """Fill in the place of any error that was raised without one."""
    try:
        yield
    except SymplasticError as error:
        error.file = error.file or file
        error.key = error.key or key
        raise


def unknown(what: str, name: str, known: Iterable[str], key: str | None = None) -> InputError:
    """The error for a name that is not among the known ones, with the nearest as a suggestion."""
    names = list(known)
    by_lower_case = {candidate.lower(): candidate for candidate in names}
    nearest = get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.5)
    nearest = [name[::-1].lower()] if name[::-1].lower() in by_lower_case else nearest
    if nearest:
        hint = f'did you mean "{by_lower_case[nearest[0]]}"?'
    elif names:
        hint = "expected one of " + ", ".join(names[:12]) + (", ..." if len(names) > 12 else "")
    else:
        hint = "there are none"
    return InputError(f'unknown {what} "{name}"; {hint}', key)
