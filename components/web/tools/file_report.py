"""What was read from a file: rows, totals to tick against the source, assumptions and problems."""

from collections.abc import Sequence

import dash_bootstrap_components as dbc
from dash import html
from dash.development.base_component import Component

from ....models.core.data import Input
from ....models.core.results import Metric
from ....models.core.units import TEXT
from ....models.reading.report import MATCHED, ReadReport
from ...blocks import cards, note
from ...content import Note
from ...elements import attributes, tool_id, with_icon
from ...upload_store import StoredFile

_MOST_COLUMNS = 100


def text_table(headings: Sequence[str], rows: Sequence[Sequence[object]], label: str) -> Component:
    body = [html.Tr([html.Td(str(cell) or "–") for cell in row[:_MOST_COLUMNS]]) for row in rows]
    table = dbc.Table(
        [html.Thead(html.Tr([html.Th(text or "–") for text in headings[:_MOST_COLUMNS]])), html.Tbody(body)]
    )
    return html.Div(table, className="table-scroll", tabIndex=0, role="group", **attributes(aria_label=label))


def file_report(file: StoredFile, kind: Input) -> Component:
    report, labels = ReadReport.model_validate(file.report), {field.name: field.label for field in kind.fields}
    totals = {"Rows": report.rows} | {
        f"Total: {labels.get(name, name)}": total for name, total in report.totals.items()
    }
    used = "; ".join(f"{label} ← {report.columns[name]}" for name, label in labels.items() if name in report.columns)
    assumed = [text for text in report.assumptions if not text.startswith(MATCHED)]  # `used` says it
    remove = html.Button(
        "Remove",
        id=tool_id("files", f"remove:{file.id}"),
        className=f"btn btn-sm btn-quiet {with_icon('trash3')}",
        **attributes(aria_label=f"Remove {file.name}"),
    )
    title = html.H3([file.name, " ", html.Small(f"sheet {report.sheet}" if report.sheet else report.form)])
    parts = [
        html.Div([title, remove], className="hstack justify-content-between gap-3"),
        cards([Metric(label, f"{total:,.15g}", TEXT) for label, total in totals.items()]),
        *(note(Note(text.replace(f"{file.name}: ", "", 1), "warning")) for text in report.warnings),
        html.Ul([html.Li(text) for text in (*[f"Columns: {used}."] * bool(used), *assumed)]),
    ]
    for what, count, headings, rows in (
        ("Rows that could not be read", report.skipped_rows, ["Row", "Column", "Value", "Problem"], report.problems),
        ("Rows that are not data", report.left_out_rows, ["Row", "Recognised as", "Text"], report.left_out),
    ):
        if rows:
            table = text_table(headings, [list(row.model_dump().values()) for row in rows], what)
            parts.append(html.Details([html.Summary(f"{what}: {count:,}"), table]))
    return html.Section(parts, className="file-report")
