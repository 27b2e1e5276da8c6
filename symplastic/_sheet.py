"""The calculation sheet that callers hold."""

import os
from pathlib import Path

from ._derivation.document import Document
from ._errors import InputError
from ._files import write_whole


class Sheet:
    """A calculation sheet, from `Result.sheet` or `Combination.sheet`. It displays in a notebook."""

    def __init__(self, document: Document) -> None:
        self._document = document

    def html(self) -> str:
        """One page that needs no network and no JavaScript."""
        from ._rendering.html import html_page

        return html_page(self._document)

    def latex(self) -> str:
        """A whole document for pdflatex."""
        from ._rendering.latex import latex_page

        return latex_page(self._document)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the sheet as `.html` or `.tex`. If that fails, an existing file is left as it was."""
        formats = {".html": self.html, ".htm": self.html, ".tex": self.latex}
        render = formats.get(Path(path).suffix.lower())
        if render is None:
            raise InputError("the name of a sheet must end in .html or .tex", file=os.fspath(path))
        try:
            write_whole(Path(path), render().encode())
        except OSError as error:
            raise InputError(f"cannot write the file: {error.strerror}", file=os.fspath(path)) from None

    def __repr__(self) -> str:
        return f"<Sheet {self._document.title!r}>"

    def _repr_html_(self) -> str:
        from ._rendering.html import html_fragment

        return html_fragment(self._document)
