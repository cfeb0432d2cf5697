"""A report as one HTML file that needs no network: the dashboard's own styles and charts, inlined."""

import base64
import hashlib
import json
import re
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import groupby

from dash.development.base_component import Component
from markupsafe import Markup

from .. import blocks, libraries
from ..chart_style import Look, steady_range, styled
from ..charts import Chart
from ..content import Note, blocks_of
from ..figures import CONFIG, figure
from ..icons import icon_styles
from .report import Chapter, Exhibit, Report
from .results import worded_figures
from .text import printable

_STYLES = ("1-theme.css", "3-answer.css", "3-panels.css", "report/report.css")
_BOOTSTRAP_TAGS = {"Card": "div", "Table": "table"}

_PAGE = Markup("""<!DOCTYPE html>
<html lang="en" data-bs-theme="light">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<title>{title} · ALM Lab</title>
<link rel="icon" href="{logo}">
<style>{styles}</style>
</head>
<body>
<div class="report">
<header class="report-head hstack flex-wrap gap-3 mb-3">
<img src="{logo}" alt="" width="46">
<div class="flex-fill"><h1>{title}</h1><p class="text-body-secondary">{imprint}</p></div>
<button type="button" id="print" class="btn btn-sm btn-quiet">Print or save as PDF</button>
</header>
<main>{body}</main>
</div>
<script>{plotly}</script>
<script type="module">{module}</script>
</body>
</html>
""")


def _asset(name: str) -> str:
    return (libraries.ASSETS / name).read_text(encoding="utf-8")


def _inlined(content: bytes, mimetype: str) -> str:
    return f"data:{mimetype};base64,{base64.b64encode(content).decode()}"


@cache
def _fixed_parts() -> dict[str, str]:
    styles = "\n".join([libraries.read("bootstrap.min.css").decode(), icon_styles(), *map(_asset, _STYLES)])
    # A browser reads CRLF as LF before it checks a script's hash.
    plotly = libraries.read("plotly.min.js").decode().replace("\r\n", "\n").replace("</script", r"<\/script")
    module = _asset("report/report.js")
    hashes = (base64.b64encode(hashlib.sha256(script.encode()).digest()).decode() for script in (plotly, module))
    scripts = " ".join(f"'sha256-{digest}'" for digest in hashes)
    return {
        "policy": f"default-src 'none'; script-src {scripts}; style-src 'unsafe-inline'; img-src data: blob:",
        "logo": _inlined(_asset("logo.svg").encode(), "image/svg+xml"),
        "styles": Markup(re.sub(r"/\*# sourceMappingURL.*?\*/", "", styles)),
        "plotly": Markup(plotly),
        "module": Markup(module),
    }


def _join(parts: Iterable[Markup]) -> Markup:
    return Markup("").join(parts)


def as_html(node: object) -> Markup:
    """The components of `blocks` as markup, with all text escaped."""
    if isinstance(node, list | tuple):
        return _join(map(as_html, node))
    if not isinstance(node, Component):
        return Markup("{}").format("" if node is None else node)
    kind, props = type(node).__name__, node.to_plotly_json()["props"]
    inner, names = as_html(props.pop("children", None)), {"className": "class"}
    own = _join(Markup(' {}="{}"').format(names.get(name, name.lower()), value) for name, value in props.items())
    return Markup("<{0}{1}>{2}</{0}>").format(_BOOTSTRAP_TAGS.get(kind, kind.lower()), own, inner)


def _chart(chart: Chart) -> Markup:
    """Python writes NaN for a gap, where a browser wants null."""
    plain = figure(chart)
    shown = styled(plain, Look(), steady_range(plain)) | {"config": CONFIG | {"responsive": True}}
    strict = json.loads(json.dumps(shown), parse_constant=lambda name: None)
    text = json.dumps(strict, separators=(",", ":"))
    return Markup('<div class="chart" style="--rows: {}" data-figure="{}"></div>').format(
        plain["layout"]["meta"]["rows"], text
    )


def _panel(exhibit: Exhibit, wide: bool) -> Markup:
    content = exhibit.content
    body = _chart(content) if isinstance(content, Chart) else as_html(blocks.blocks(blocks_of(content)))
    if exhibit.comment:
        body += Markup('<p class="comment"><b>Comment:</b> {}</p>').format(exhibit.comment)
    styles = ["panel", *(["wide"] if wide else []), *(["tall"] if exhibit.tall else [])]
    return Markup('<section class="{}"><h4>{}</h4><p class="finding">{}</p>{}</section>').format(
        " ".join(styles), exhibit.title, exhibit.finding or exhibit.heading, body
    )


def _panels(title: str, exhibits: Sequence[Exhibit]) -> Markup:
    """In rows of one or two, which a printer can keep whole. Tables get the full width: paper cannot scroll."""
    rows: list[list[Exhibit]] = []
    for wide, run in groupby(exhibits, key=lambda exhibit: exhibit.wide or bool(exhibit.tables)):
        found, size = list(run), 1 if wide else 2
        rows += [found[start : start + size] for start in range(0, len(found), size)]
    return Markup("<h3>{}</h3>").format(title) + _join(
        Markup('<div class="panels">{}</div>').format(_join(_panel(exhibit, len(row) == 1) for exhibit in row))
        for row in rows
    )


def _facts(facts: dict[str, str]) -> Markup:
    items = _join(Markup("<dt>{}</dt><dd>{}</dd>").format(*fact) for fact in facts.items())
    return Markup('<dl class="facts">{}</dl>').format(items)


def _pack(chapter: Chapter) -> Markup:
    """Its exhibits include the headline and the warnings."""
    parts = [
        Markup('<h2 class="visually-hidden">{}</h2>').format(chapter.model.title),
        Markup('<div class="slot-cards">{}</div>').format(as_html(blocks.cards(chapter.cards))),
        *(_panels(tab, list(exhibits)) for tab, exhibits in groupby(chapter.exhibits, key=lambda found: found.tab)),
        _facts(chapter.facts),
    ]
    return Markup("<article>{}</article>").format(_join(parts))


def _chapter(chapter: Chapter, alone: bool) -> Markup:
    warnings = chapter.view.warnings
    figures = _join(
        Markup("<div><dt>{}</dt><dd>{}</dd></div>").format(*worded) for worded in worded_figures(chapter.view.result)
    )
    parts = [
        Markup('<h2 class="{}">{}</h2>').format("visually-hidden" if alone else "", chapter.model.title),
        Markup('<div class="answer">{}</div>').format(as_html(blocks.headline(chapter.view.result))),
        Markup('<div class="slot-cards">{}</div>').format(as_html(blocks.cards(chapter.cards))),
        as_html([blocks.note(Note(warning, "warning")) for warning in warnings]),
        _facts(chapter.facts | ({} if warnings else {"Warnings": "None"})),
        *(_panels(tab, list(exhibits)) for tab, exhibits in groupby(chapter.exhibits, key=lambda found: found.tab)),
        Markup('<h3>All figures</h3><div class="panel"><dl class="figures">{}</dl></div>').format(figures),
        Markup('<h3>Parameters</h3><div class="panel settings">{}</div>').format(
            as_html(blocks.table(chapter.settings_table))
        ),
    ]
    return Markup('<article id="{}">{}</article>').format(chapter.model.name, _join(parts))


def _contents(report: Report) -> Markup:
    items = _join(
        Markup('<li class="py-2"><a href="#{}" class="fw-semibold text-decoration-none">{}</a>{}</li>').format(
            chapter.model.name, chapter.model.title, as_html(blocks.headline(chapter.view.result))
        )
        for chapter in report.chapters
    )
    return Markup('<nav class="panel contents" aria-label="Contents"><ol class="m-0">{}</ol></nav>').format(items)


def as_document(report: Report) -> bytes:
    alone = len(report.chapters) == 1
    parts = [
        *([] if alone else [_contents(report)]),
        *(_chapter(own, alone) for own in report.chapters if not report.pack),
    ]
    body = _pack(report.chapters[0]) if report.pack else _join(parts)
    page = _PAGE.format(title=report.title, imprint=report.imprint, body=Markup(printable(body)), **_fixed_parts())
    return page.encode()
