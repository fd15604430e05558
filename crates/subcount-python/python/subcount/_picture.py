"""Pictures for notebooks, which Graphviz draws."""

import shutil
import subprocess
from collections.abc import Callable

from ._errors import Error

# A larger graph cannot be read on a screen, and its layout takes minutes.
_MOST_NODES = 200
_MOST_EDGES = 600
_SECONDS = 20


class NoPicture(Exception):
    """Why there is none, as a phrase."""


def draw(nodes: int, edges: int, dot: Callable[[], str], caption: str = "") -> str:
    """The SVG of the graph whose text `dot` gives."""
    if nodes > _MOST_NODES or edges > _MOST_EDGES:
        raise NoPicture(f"it would have more than {_MOST_NODES} nodes or {_MOST_EDGES} edges")
    program = shutil.which("dot")
    if program is None:
        raise NoPicture("Graphviz is not installed, or its program dot is not on the PATH")
    command = [program, "-Tsvg", *([f"-Glabel={caption}"] if caption else [])]
    try:
        done = subprocess.run(command, input=dot().encode(), capture_output=True, timeout=_SECONDS, check=True)
    except subprocess.TimeoutExpired:
        raise NoPicture(f"Graphviz took more than {_SECONDS} seconds") from None
    except (OSError, subprocess.CalledProcessError, Error) as failure:
        raise NoPicture(f"Graphviz could not draw it: {failure}") from None
    return done.stdout.decode(errors="replace")


class Pictured:
    """Shows as a picture in a notebook, or else as its text and the reason why."""

    __slots__ = ()

    def _svg(self) -> str | None:
        """The picture, or None if this is not something to draw. It raises NoPicture."""
        raise NotImplementedError

    def _repr_svg_(self) -> str | None:
        try:
            return self._svg()
        except NoPicture:
            return None

    def _repr_mimebundle_(self, include: object = None, exclude: object = None) -> dict[str, str]:
        try:
            svg = self._svg()
        except NoPicture as reason:
            return {"text/plain": f"{self!r}\n(no picture: {reason})"}
        return {"text/plain": repr(self)} if svg is None else {"text/plain": repr(self), "image/svg+xml": svg}
