"""Web pages and pictures that are kept in memory."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

Result = TypeVar("Result")


@dataclass(frozen=True, repr=False)
class Page:
    """The viewer with a model or a report in it. A notebook shows it.

    Attributes:
        html: The whole page. It needs no other file, and no network.
    """

    html: str

    def __repr__(self) -> str:
        return f"<deckmesh.Page of {len(self.html) / 1e6:.1f} MB>"

    def _repr_html_(self) -> str:
        # The frame keeps the page's styles and keys apart from those of the notebook.
        page = self.html.replace("&", "&amp;").replace('"', "&quot;")
        return f'<iframe srcdoc="{page}" title="deckmesh" allowfullscreen style="width: 100%; height: 560px; border: 0"></iframe>'


def written_by(write: Callable[[str], Result], name: str) -> tuple[bytes, Result]:
    """The bytes that `write` puts into a temporary file of that name, and what it returns."""
    from tempfile import TemporaryDirectory

    with TemporaryDirectory(prefix="deckmesh-") as folder:
        path = os.path.join(folder, name)
        result = write(path)
        with open(path, "rb") as file:
            return file.read(), result


def page_by(write: Callable[[str], object], title: str) -> Page:
    """The page that `write` puts into a file."""
    return Page(written_by(write, title + ".html")[0].decode(errors="replace"))
