"""The calculation sheet that callers hold."""

import os
from pathlib import Path

from ._derivation.document import Document
from ._errors import InputError
from ._files import write_whole

Folder = str | os.PathLike[str] | None


class Sheet:
    """A sheet, from the `sheet` method of a result, a combination, a diagram or a check. It displays in a notebook.

    `templates` is a folder whose templates replace the built-in ones. A `fragment` goes inside a document of your own.
    """

    def __init__(self, document: Document) -> None:
        self._document = document

    def html(self, *, templates: Folder = None, fragment: bool = False) -> str:
        """One page that needs no network and no JavaScript."""
        from ._rendering.html import html_page

        return html_page(self._document, _folder(templates), fragment)

    def latex(self, *, templates: Folder = None, fragment: bool = False) -> str:
        """A document for pdflatex."""
        return self._latex(templates, fragment, Path())

    def save(self, path: str | os.PathLike[str], *, templates: Folder = None, fragment: bool = False) -> None:
        """Write the sheet as `.html` or `.tex`. If that fails, an existing file is left as it was."""
        suffix = Path(path).suffix.lower()
        if suffix not in (".html", ".htm", ".tex"):
            raise InputError("the name of a sheet must end in .html or .tex", file=os.fspath(path))
        is_latex = suffix == ".tex"
        text = (
            self._latex(templates, fragment, Path(path).parent)
            if is_latex
            else self.html(templates=templates, fragment=fragment)
        )
        try:
            write_whole(Path(path), text.encode())
        except OSError as error:
            raise InputError(f"cannot write the file: {error.strerror}", file=os.fspath(path)) from None

    def __repr__(self) -> str:
        return f"<Sheet {self._document.title!r}>"

    def _repr_html_(self) -> str:
        return self.html(fragment=True)

    def _latex(self, templates: Folder, fragment: bool, destination: Path) -> str:
        from ._rendering.latex import latex_page

        return latex_page(self._document, _folder(templates), fragment, destination)


def _folder(templates: Folder) -> Path | None:
    return None if templates is None else Path(templates)
