"""The `almlab` command. Imports wait until they are needed, so `almlab run` never loads Dash."""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import __version__

if TYPE_CHECKING:
    from .components.exports.formats import Format
    from .components.exports.report import Report
    from .models.running import Files


def _whole_number(low: int, high: int, text: str) -> int:
    if not text.isdecimal() or not low <= int(text) <= high:
        raise argparse.ArgumentTypeError(f"must be a whole number from {low} to {high}, but is {text}")
    return int(text)


_port, _workers = partial(_whole_number, 0, 65_535), partial(_whole_number, 1, 32)


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise argparse.ArgumentTypeError(f"must look like NAME=VALUE, but is {text}")
    return name.strip(), value


def _translation(text: str) -> tuple[str, str, str]:
    field, colon, rest = text.partition(":")
    theirs, equals, ours = rest.rpartition("=")
    if not (field.strip() and colon and equals):
        raise argparse.ArgumentTypeError(
            f"must look like FIELD:THEIRS=OURS, as in product:TD=term_deposit, but is {text}"
        )
    return field.strip(), theirs, ours


def _add_value_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--preset", metavar="NAME", help="start from a preset")
    parser.add_argument("--scenario", metavar="FILE", type=Path, help="apply a scenario file over the preset")
    parser.add_argument(
        "--set", metavar="NAME=VALUE", type=_assignment, action="append", default=[],
        help="set a parameter, over all other sources; VALUE is JSON if it parses, else text",
    )  # fmt: skip


def _add_file_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "your own files",
        "Where a file is ambiguous, --set date_order=dmy|mdy, decimal=.|, percent=true|false, "
        "frequency_unit=months|per_year, term_unit=days|months|years or curve_rates=zero|par. "
        "--set skip_bad_rows=true leaves out rows that cannot be read. A --sheet, or a --map or --fill of one field, "
        "that is given once for each --data pairs with them in order.",
    )
    repeated = partial(group.add_argument, action="append", default=[])
    repeated("--data", metavar="FILE", type=Path, help="a table as text, xlsx, xls, ods or Parquet; repeat for a book")
    repeated("--sheet", metavar="NAME", help="the sheet of a workbook")
    repeated("--map", metavar="FIELD=COLUMN", type=_assignment, help="take a field from a column; FIELD= leaves it out")
    repeated("--fill", metavar="FIELD=VALUE", type=_assignment, help="give a field that the file lacks a constant")
    repeated("--code", metavar="FIELD:THEIRS=OURS", type=_translation, help="translate one of the file's own codes")
    repeated("--mapping", metavar="FILE", type=Path, help="apply a saved mapping: one for all files, or one for each")
    group.add_argument("--curve", metavar="FILE", type=Path, help="a yield curve")
    repeated("--earlier", metavar="FILE", type=Path, help="an earlier book, for the overview to compare with")


def _files(arguments: argparse.Namespace) -> "Files":
    from .models.running import Files

    codes: dict[str, dict[str, str]] = {}
    for field, theirs, ours in arguments.code:
        codes.setdefault(field, {})[theirs] = ours
    options: dict[str, Any] = {"sheet": arguments.sheet, "map": {}, "fill": {}, "codes": codes}
    for option in ("map", "fill"):
        for field, value in getattr(arguments, option):
            options[option].setdefault(field, []).append(value)
    given = {name: value for name, value in options.items() if value}
    return Files(arguments.data, arguments.curve, arguments.mapping, given, arguments.earlier)


def _add_workspace_commands(parser: argparse.ArgumentParser) -> None:
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    add, show, remove = (
        commands.add_parser(name, help=help, allow_abbrev=False)
        for name, help in (
            ("add", "make FILE, or add a date or settings to it"),
            ("show", "list its dates, figures, assumptions and changes"),
            ("remove", "take one date out of it"),
        )
    )
    for own, command in ((add, _add_to_workspace), (show, _show_workspace), (remove, _remove_from_workspace)):
        own.add_argument("file", metavar="FILE", type=Path)
        own.set_defaults(command=command)
    _add_value_options(add)
    _add_file_options(add)
    remove.add_argument("date", metavar="DATE", help="such as 2026-09-30")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="almlab",
        description="Asset-liability management and liquidity stress testing. "
        "With no command, serves the dashboard and opens the browser.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"almlab {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")

    serve = commands.add_parser("serve", help="serve the dashboard", allow_abbrev=False)
    serve.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
    serve.add_argument("--port", type=_port, default=8050, help="0 takes any free port (default: %(default)s)")
    serve.add_argument("--no-browser", action="store_true", help="do not open the browser")
    serve.add_argument("--workers", type=_workers, default=1, help="processes; one a core suits a class (default: 1)")
    entry = serve.add_mutually_exclusive_group()
    entry.add_argument("--password", help="ask for this (or set ALMLAB_PASSWORD); a shared server makes one up")
    entry.add_argument("--open", action="store_true", help="let in anyone who can reach the server, with no password")
    serve.add_argument(
        "--allow-host", metavar="NAME", action="append", default=[], help="answer to this name, as behind a proxy"
    )
    serve.add_argument("--prefix", metavar="PATH", help="serve under a path such as /alm")
    serve.add_argument(
        "--call-reports", metavar="FOLDER", type=Path, help="offer the FFIEC's zips in it to every visitor"
    )
    serve.add_argument(
        "--keep-days", metavar="DAYS", type=partial(_whole_number, 0, 36_500),
        help="delete visitors' files after so long; 0 is never (default: 120 on a shared server, else never)",
    )  # fmt: skip
    serve.set_defaults(command=_serve)

    run = commands.add_parser("run", help="run a model and print its result", add_help=False, allow_abbrev=False)
    run.add_argument("model", nargs="?", metavar="MODEL")
    run.add_argument("-h", "--help", action="store_true", help="with a MODEL, list its parameters and presets")
    run.add_argument("--workspace", metavar="FILE", type=Path, help="take the book, curve and assumptions from it")
    _add_value_options(run)
    run.add_argument("--format", choices=("text", "json", "csv", "xlsx"), default="text")
    run.add_argument("--table", metavar="NAME", help="give only this table (csv gives the first by default)")
    run.add_argument("--output", metavar="FILE", type=Path, help="write to a file in place of standard output")
    run.add_argument(
        "--save-scenario", metavar="FILE", type=Path, help="with the model behaviour: save its estimates as a scenario"
    )
    _add_file_options(run)
    run.set_defaults(command=_run, parser=run)

    report = commands.add_parser(
        "report", help="write a report: a web page, a workbook or slides", allow_abbrev=False,
        description="With several models, a value or a preset goes to those that have that name.",
    )  # fmt: skip
    report.add_argument("models", nargs="*", metavar="MODEL", help="default: the whole bank, led by the overview")
    report.add_argument("--workspace", metavar="FILE", type=Path, help="take the book, curve and assumptions from it")
    report.add_argument("--pack", choices=("alco",), help="at most 14 slides for the committee, in place of all panels")
    report.add_argument("--template", metavar="FILE", type=Path, help="a .pptx or .potx whose design the slides take")
    _add_value_options(report)
    report.add_argument("--format", choices=("html", "xlsx", "pptx"), help="default: the ending of the output file")
    report.add_argument("--output", metavar="FILE", type=Path, required=True, help="the file to write")
    _add_file_options(report)
    report.set_defaults(command=_report)
    _add_workspace_commands(commands.add_parser("workspace", help="keep a bank's month ends in one file"))
    return parser


def _warn(warnings: Iterable[str]) -> None:
    sys.stderr.writelines(f"Warning: {warning}\n" for warning in dict.fromkeys(warnings))


def _serve(arguments: argparse.Namespace) -> None:
    from .components import retention
    from .components.web.offered import offer_call_reports
    from .components.web.serving import decide_access, serve

    if arguments.keep_days is not None:
        os.environ[retention.VARIABLE] = str(arguments.keep_days)
    retention.kept_for()
    offer_call_reports(arguments.call_reports)
    access = decide_access(arguments.host, arguments.password, arguments.open, arguments.allow_host, arguments.prefix)
    serve(arguments.host, arguments.port, access, workers=arguments.workers, open_browser=not arguments.no_browser)


def _run_help(arguments: argparse.Namespace) -> str:
    from .components.model_help import model_help
    from .models.core.catalogue import all_models, find_model

    if arguments.model:
        return f"{arguments.parser.format_help()}\n{model_help(find_model(arguments.model))}"
    models = "".join(f"  {name:<11}{model.title}\n" for name, model in all_models().items())
    return f"{arguments.parser.format_help()}\nmodels:\n{models}"


@contextmanager
def _without_collecting() -> Iterator[None]:
    """A short command makes little garbage, and looking for it among the libraries takes a tenth of its time."""
    atexit.register(gc.freeze)
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@_without_collecting()
def _run(arguments: argparse.Namespace) -> None:
    from .components.exports.files import write_whole
    from .components.exports.results import as_csv, as_json, as_scenario, as_text
    from .models.core.catalogue import all_models, find_model
    from .models.core.parameters import read_value
    from .models.core.scenario import read_scenario
    from .models.running import run_model

    if arguments.help:
        sys.stdout.write(_run_help(arguments))
        return
    if arguments.model is None:
        arguments.parser.error(f"name a model: {', '.join(all_models())}")
    if arguments.format == "xlsx" and not arguments.output and sys.stdout.isatty():
        arguments.parser.error("--format xlsx writes a workbook: name its file with --output")
    model = find_model(arguments.model)
    values = model.merge(*({name: read_value(value)} for name, value in arguments.set))
    scenario = read_scenario(arguments.scenario, model.name).parameters if arguments.scenario else None
    if arguments.workspace:
        from .models.workspace.file import Workspace
        from .models.workspace.using import run_with

        run = run_with(
            Workspace.open(arguments.workspace), model, arguments.preset, values, scenario, _files(arguments)
        )
    else:
        run = run_model(model, arguments.preset, values, scenario=scenario, files=_files(arguments))
    result = run.result
    if arguments.save_scenario:
        write_whole(arguments.save_scenario, as_scenario(model, result))

    if arguments.format == "xlsx":
        from .components.exports.command import run_report, view_of

        view = view_of(model, run, arguments.preset, scenario is not None)
        _write_report(run_report(model, view, arguments.table), "xlsx", arguments.output)
        return
    if arguments.format == "json":
        text = as_json(model, result, arguments.table, run.reports)
    elif arguments.format == "csv" or arguments.table:
        frame = result.table(arguments.table)
        text = as_csv(frame) if arguments.format == "csv" else frame.to_string(index=False) + "\n"
        _warn(result.warnings)
    else:
        text = as_text(model, result) + "".join(f"\n{report.text}\n" for report in run.reports)
    if arguments.output:
        write_whole(arguments.output, text.encode())
    else:
        sys.stdout.write(text)


def _write_report(report: "Report", kind: "Format", output: Path | None) -> None:
    from .components.exports.files import write_whole
    from .components.exports.formats import render

    if output:
        write_whole(output, render(report, kind))
    else:
        sys.stdout.buffer.write(render(report, kind))
    _warn(warning for chapter in report.chapters for warning in chapter.view.warnings)


def _report(arguments: argparse.Namespace) -> None:
    from .components.exports.command import build_report
    from .components.exports.formats import format_for
    from .models.core.errors import InputError
    from .models.core.parameters import read_value
    from .models.workspace.file import Workspace
    from .pages import model_pages

    kind = format_for(arguments.output, arguments.format)
    values = [{name: read_value(value)} for name, value in arguments.set]
    inputs = arguments.preset, values, arguments.scenario, _files(arguments)
    if arguments.template and kind != "pptx":
        raise InputError("--template is for slides, but the format is not pptx.")
    workspace = Workspace.open(arguments.workspace) if arguments.workspace else None
    report = build_report(model_pages(), arguments.models, *inputs, workspace, arguments.pack)
    _write_report(replace(report, template=arguments.template), kind, arguments.output)


def _add_to_workspace(arguments: argparse.Namespace) -> None:
    from .components.exports.workspaces import changing
    from .models.core.parameters import read_value
    from .models.overview import MODEL
    from .models.workspace.using import add

    values = MODEL.merge(*({name: read_value(value)} for name, value in arguments.set))
    with changing(arguments.file, create=True) as workspace:
        logged = len(workspace.contents.changes)
        run = add(workspace, arguments.preset, arguments.scenario, values, _files(arguments))
    changes = [change.text for change in workspace.contents.changes[logged:]] or ["Nothing has changed."]
    print(*(report.text for report in run.reports), *changes, run.result.headline, sep="\n")
    _warn(run.result.quick_warnings)


def _show_workspace(arguments: argparse.Namespace) -> None:
    from .components.exports.workspaces import as_text
    from .models.workspace.file import Workspace

    workspace = Workspace.open(arguments.file)
    workspace.verify()
    sys.stdout.write(as_text(workspace))


def _remove_from_workspace(arguments: argparse.Namespace) -> None:
    from .components.exports.workspaces import changing
    from .models.workspace.changing import remove_month

    with changing(arguments.file) as workspace:
        remove_month(workspace, arguments.date)
    print(workspace.contents.changes[-1].text)


def main(argv: Sequence[str] | None = None) -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and its threads would fight ours
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows code page has no Greek letters
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    arguments = _parser().parse_args(list(sys.argv[1:] if argv is None else argv) or ["serve"])
    from .models.core.errors import InputError

    try:
        arguments.command(arguments)
        sys.stdout.flush()
    except InputError as error:
        print(f"almlab: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # as in `almlab run … | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0
