"""Cells in columns that are as wide as their content."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from weldcheck.reporting.plain_text import printable
from weldcheck.reporting.terminal.styled_text import Line, fitted


class Columns:
    """Those in ``texts`` stand to the left, and the rest to the right.

    The columns are two spaces apart if ``width`` allows it, and else one. Where even that is too
    wide, the column ``yielding`` is narrowed, and its longer cells are the caller's to place.
    """

    def __init__(
        self,
        rows: Iterable[Sequence[str]],
        texts: Collection[int],
        width: int | None = None,
        yielding: int | None = None,
    ) -> None:
        self.widths = [max(map(fitted, column)) for column in zip(*rows, strict=True)]
        self._texts, count = texts, len(self.widths)
        if width is not None and yielding is not None:
            room = width - sum(self.widths) + self.widths[yielding] - count
            self.widths[yielding] = max(5, min(self.widths[yielding], room))
        self.gap = " " * (1 + (width is None or sum(self.widths) + 2 * count <= width))

    def row(self, cells: Sequence[str]) -> str:
        """The cells, each followed by the gap. There may be fewer than there are columns."""
        padded = []
        for index, (cell, width) in enumerate(zip(cells, self.widths, strict=False)):
            space = " " * (width - fitted(cell))
            padded.append((cell + space if index in self._texts else space + cell) + self.gap)
        return "".join(padded)


def table(titles: Sequence[str], rows: Sequence[Sequence[str]], texts: int = 1) -> Iterator[Line]:
    """An indented table whose first ``texts`` columns hold words."""
    cells = [[printable(cell) for cell in row] for row in (titles, *rows)]
    columns = Columns(cells, range(texts))
    for number, row in enumerate(cells):
        yield [(f"  {columns.row(row)}".rstrip(), "" if number else "dim")]
