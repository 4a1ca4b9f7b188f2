import io
import zipfile
from datetime import date, datetime, time, timedelta

from tests.support.files import DATED, each_job, each_operation, fault, read, routes, workbook

HEADER = ["Order", "Machine", "Duration", "Due"]
PLAN = [HEADER, ["A", "saw", 1]]


def test_typed_cells():
    rows = [
        ["Week 1"],
        [],
        HEADER,
        [1001, 7, 1.25, date(2027, 1, 5)],
        ["0010", "saw", time(1, 30), datetime.fromisoformat("2027-01-05T00:00")],
        ["B", "saw", timedelta(hours=26), datetime.fromisoformat("2027-01-05T16:30")],
        ["C", "saw", "1,5 h", "14.01.2027"],
        ["Total", None, 99],
    ]
    reading = read(workbook({"Notes": [["Ask", "the foreman"]], "Plan": rows, "Empty": []}), **DATED)
    assert routes(reading) == {"1001": [("7", 1.25)], "0010": [("saw", 90)], "B": [("saw", 1560)], "C": [("saw", 90)]}
    assert each_job(reading, "due") == ["2027-01-05", "2027-01-05", "2027-01-05T16:30:00", "2027-01-14"]
    assert reading.format == "xlsx"


def test_open_document():
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    rows = "".join(f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>" for row in PLAN)
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="Plan">{rows}</table:table>')
    assert routes(read(file.getvalue())) == {"A": [("saw", 1)]}


def test_two_tables_need_sheet():
    data = workbook({"Mon": PLAN, "Notes": [["x"]], "Tue": [HEADER, ["B", "saw", 2]]})
    found = fault(data)
    assert (found.parameter, found.choices) == ("sheet", ["Mon", "Tue"])
    assert each_job(read(data, sheet="tue"), "id") == ["B"]
    assert fault(data, sheet="Wed").choices == ["Mon", "Notes", "Tue"]


def test_a_hidden_sheet_gives_way():
    data = workbook({"New": PLAN, "Old": [HEADER, ["B", "saw", 2]]}, lambda book: book.worksheets()[1].hide())
    assert each_job(read(data), "id") == ["A"]


def test_a_merged_cell_holds_for_each_of_its_rows():
    data = workbook({"Plan": [*PLAN, ["B", None, 2]]}, lambda book: book.worksheets()[0].merge_range("B2:B3", "mill"))
    assert each_operation(read(data), "machine") == ["mill", "mill"]


def test_a_bad_cell_has_the_row_that_excel_shows():
    found = fault(workbook({"Plan": [[], [], [None, *HEADER], [], [None, "A", "saw", True]]}))
    assert (found.row, found.column, found.value) == (5, "Duration", "True")


def test_a_failed_formula_is_not_passed_over():
    data = workbook({"Plan": PLAN}, lambda book: book.worksheets()[0].write_formula("D2", "=NA()", None, "#N/A"))
    assert "'D2'" in read(data).warnings[0]
