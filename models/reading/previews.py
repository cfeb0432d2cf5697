"""A first look at a file, from which the user can match its columns and codes."""

from pathlib import Path

from ..core.data import Input
from ..core.errors import shorten
from .codes import Vocabulary
from .dialect import with_helpers
from .options import ReadOptions
from .report import MAX_LISTED, Preview
from .sheets import find_table, reading
from .trimming import is_total_label

_ROWS = 10


def preview(
    path: Path | str, input: Input, options: ReadOptions | None = None, name: str | None = None, *, whole: bool = False
) -> Preview:
    """Fails only if there is no table to show. `name` is what messages call the file.

    With `whole`, it takes the time to look for unknown codes in every row of a large file.
    """
    path, options = Path(path), options or ReadOptions()
    name = name or path.name
    with reading(name):
        found = find_table(path, with_helpers(input), options, name)
        if together := found.read_together(input):
            found = find_table(path, with_helpers(input), options.model_copy(update={"sheet": together[0]}), name)
        layout = found.layout
        body = layout.grid.body(layout.header.stop, layout.width, not whole)
    rows = [row for row in body.texts(range(min(len(body.rows), 5 * _ROWS))) if any(row)][:_ROWS]
    unknown, guessed = {}, {}
    for field in input.fields:
        if field.kind in ("code", "flag") and (column := layout.matches.columns.get(field.name)):
            vocabulary = Vocabulary(field, options.with_implied(layout.matches.implied).codes.get(field.name, {}))
            values = vocabulary.unrecognised(body.columns[column.index], MAX_LISTED)
            if values := [value for value in values if not is_total_label(value) and len(value) <= 60]:
                unknown[field.name] = values
            if field.required:
                guessed[field.name] = dict(list(vocabulary.interpreted.items())[:MAX_LISTED])
    return Preview(
        name=name,
        form=layout.grid.form,
        sheets=found.sheets,
        sheet=None if len(together) > 1 else found.sheet,
        columns=[column.name for column in layout.columns],
        rows=[[shorten(row[column.index], 200) for column in layout.columns] for row in rows],
        map={field: column.name for field, column in layout.matches.columns.items()},
        fill={field: str(value) for field, value in layout.matches.implied.fill.items()},
        missing=layout.missing,
        unknown_codes=unknown,
        guessed_codes=guessed,
    )
