"""Writes rows in each container that the reader takes, with libraries other than the reader's own."""

import csv
import io
from datetime import date

import openpyxl
import xlwt
from odf import opendocument, table, text


class Percent(float):
    """A fraction that a spreadsheet shows as a percentage."""


def delimited(rows, separator=",", line_end="\n", quoting=csv.QUOTE_MINIMAL):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows(rows)
    return stream.getvalue()


def _saved(write):
    stream = io.BytesIO()
    write(stream)
    return stream.getvalue()


def _cells(rows):
    return [(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row) if value not in (None, "")]


def xlsx(**sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "hidden" else "visible"
        for row, column, value in _cells(rows):
            cell = sheet.cell(row + 1, column + 1, value)
            if isinstance(value, Percent):
                cell.number_format = "0.000%"
    return _saved(workbook.save)


def xls(**sheets):
    workbook = xlwt.Workbook()
    styles = {date: xlwt.easyxf(num_format_str="DD/MM/YYYY"), Percent: xlwt.easyxf(num_format_str="0.000%")}
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name)
        for row, column, value in _cells(rows):
            if value == "#DIV/0!":
                sheet.row(row).set_cell_error(column, value)
            else:
                sheet.write(row, column, value, styles.get(type(value), xlwt.Style.default_style))
    return _saved(workbook.save)


def _ods_cell(value):
    if value in (None, ""):
        return table.TableCell()
    if isinstance(value, date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if isinstance(value, bool):
        return table.TableCell(valuetype="boolean", booleanvalue=value)
    if not isinstance(value, str):
        return table.TableCell(valuetype="percentage" if isinstance(value, Percent) else "float", value=value)
    cell = table.TableCell(valuetype="string")
    cell.addElement(text.P(text=value))
    return cell


def ods(repeats=1, **sheets):
    document = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for row in rows:
            line = table.TableRow(numberrowsrepeated=repeats)
            for value in row or [None]:
                line.addElement(_ods_cell(value))
            sheet.addElement(line)
        document.spreadsheet.addElement(sheet)
    return _saved(document.write)
