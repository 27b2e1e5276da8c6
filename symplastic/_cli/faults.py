"""Any error as one line, with the rest of it for --debug."""

from symplastic._errors import SymplasticError

from .console import shortened

LONGEST_DETAIL = 120  # characters: an error may quote an expression of any size


def described(error: Exception, file: str | None) -> str:
    """`file` is the one in hand, for an error that names none."""
    if isinstance(error, SymplasticError):
        error.file = error.file or file
        return str(error)
    if isinstance(error, MemoryError):
        cause = "there is not enough memory for this"
    else:
        cause = f"this is a fault in symplastic ({_detail(error)})"
    if file:
        cause = f"{file}: {cause}"
    return f"{cause}; --debug shows the rest"


def trace_of(error: Exception) -> str:
    import traceback

    return "".join(traceback.format_exception(error))


def _detail(error: Exception) -> str:
    try:
        text = " ".join(str(error).split())
    except Exception:  # what it quotes may be the very thing that is too deep or too long to print
        text = ""
    if text:
        return f"{type(error).__name__}: {shortened(text, LONGEST_DETAIL)}"
    return type(error).__name__
