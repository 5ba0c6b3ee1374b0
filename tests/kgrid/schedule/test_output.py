"""What comes back is whole and current."""

import os
import zipfile

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.table import Table
from support import CASES, assert_refused, kgrid_process, needs, through_libreoffice

import kgrid
from kgrid._schedule.schedule import solve_schedule

SWAY = pytest.approx(3.0104, abs=5e-5)
HEADER = ["mark", "frame", "G_A", "G_B"]


def written(source, target, **options):
    schedule = solve_schedule(source, **options)
    schedule.write(target)
    return " ".join(schedule.messages())


def sheet_of(path, **options):
    return openpyxl.load_workbook(path, **options).worksheets[0]


def workbook(path, *rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(path)
    return book


@pytest.mark.parametrize("name", ["own-K-mode-reason-erased", "rerun-inserted-column-stale-K"])
def test_a_k_that_may_be_the_users_is_kept_and_compared(tmp_path, name):
    source, out = CASES / f"{name}.csv", tmp_path / "out.csv"
    for path in (source, out):
        assert "differs from the exact K" in written(path, out)
        before, after = source.read_text().splitlines(), out.read_text().splitlines()
        assert after[0] == before[0] + ",K (kgrid),mode (kgrid)"
        assert after[1].startswith(before[1] + ",3.0103")


def test_old_results_and_reasons_go_but_remarks_stay(tmp_path):
    path = tmp_path / "s.csv"
    path.write_text("frame,GA,GB\nsway,1,1\nsway,x,1\nsway,2,2\n")
    written(path, path)
    lines = (
        path.read_text()
        .replace("sway,1,1", "sway,?,1")
        .replace("sway,x,1", "sway,0,0")
        .splitlines()
    )
    path.write_text("\n".join([*lines[:3], lines[3] + "checked"]))
    written(path, path)
    header, first, second, third = path.read_text().splitlines()
    assert header == "frame,GA,GB,K,mode,reason,reason (kgrid)"
    assert first.startswith('sway,?,1,,,,"column B') and second == "sway,0,0,1,1,,"
    assert third.endswith(",1,checked,")


def test_a_formula_is_never_replaced(tmp_path):
    path = tmp_path / "s.xlsx"
    workbook(path, [*HEADER, "K", "mode"], ["C1", "sway", 10, 10, "=PI()", 1])
    written(path, path)
    assert [cell.value for cell in sheet_of(path)[2]][4:] == ["=PI()", 1, SWAY, 1]


def test_no_stale_value_and_the_format_stays(tmp_path):
    source = CASES / "dependent-formula-stale.xlsx"
    written(source, tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text().endswith(",1,3.6,\n")
    written(source, tmp_path / "out.xlsx")
    sheet = sheet_of(tmp_path / "out.xlsx", data_only=True)
    assert (sheet["E2"].value, sheet["H2"].value) == (SWAY, None)
    assert sheet["E2"].number_format == sheet_of(source)["E2"].number_format != "General"


@needs("soffice")
def test_libreoffice_shows_new_values_and_grown_ranges(tmp_path):
    path = tmp_path / "s.xlsx"
    book = workbook(
        path,
        [*HEADER, "K", "mode", "KL", "twice"],
        ["C1", "sway", "=5*2", 10, 1.31727510262891, 1, "=E2*3.6", "=2*G2"],
        ["C2", "sway", "=0*2", 0, 1, 1],
    )
    book.defined_names["Factors"] = DefinedName("Factors", attr_text="Sheet!$E$2:$E$3")
    book.create_sheet("Sum 1").append(
        ["=MAX(Factors)", "=Sheet!H2+1", '=INDIRECT("Sheet!E2")', "=6*7"]
    )
    book.save(path)
    (calculated,) = through_libreoffice(tmp_path, path)
    for _ in range(2):  # the second run needs the stored values of G, the zero among them
        written(calculated, calculated)
        assert not solve_schedule(calculated).faults()
    assert openpyxl.load_workbook(calculated, data_only=True)["Sum 1"]["D1"].value == 42
    sources = [calculated.rename(tmp_path / "again.xlsx")]
    for name in (
        "dependent-formula-stale.xlsx",
        "excel-table-not-extended.xlsx",
        "macro-workbook.xlsm",
    ):
        written(CASES / name, tmp_path / name)
        sources.append(tmp_path / name)
    again, stale, table, macros = through_libreoffice(tmp_path, *sources)
    sums = [cell.value for cell in openpyxl.load_workbook(again, data_only=True)["Sum 1"][1]]
    assert sums == pytest.approx([3.0104, 7.2 * 3.0104 + 1, 3.0104, 42], abs=1e-3)
    assert round(sheet_of(stale, data_only=True)["H2"].value, 2) == 10.84
    assert sheet_of(table).tables["Table1"].ref == "A1:F3" and sheet_of(macros)["E2"].value == SWAY


def test_tables_filters_and_print_areas_grow(tmp_path):
    path = tmp_path / "s.xlsx"
    book = workbook(path, [*HEADER, None, None, None, None, "Notes"], ["C1", "sway", 10, 10])
    other = book.copy_worksheet(book.active)
    other.title, other.auto_filter.ref, other.print_area = "It's 2", "A1:D2", "A1:D9"
    book.active.add_table(Table(displayName="Columns", ref="A1:D2"))
    book.active["I2"] = "=MAX(Columns[G_A])"
    book.save(path)
    for _ in range(2):
        written(path, path)
    first, second = openpyxl.load_workbook(path).worksheets
    table = first.tables["Columns"]
    assert (table.ref, table.column_names) == ("A1:F2", [*HEADER, "K", "mode"])
    assert second.auto_filter.ref == "A1:F2" and second.print_area.endswith("$A$1:$F$9")


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("K-in-hidden-columns", "E2"),
        ("formatted-header-K-at-IW", "D2"),
        ("format-in-last-row-slow", "D2"),
    ],
)
def test_k_is_in_sight_beside_the_data(tmp_path, name, cell):
    assert len(solve_schedule(CASES / f"{name}.xlsx").document.pages[0].rows) == 2
    written(CASES / f"{name}.xlsx", tmp_path / "out.xlsx")
    sheet = sheet_of(tmp_path / "out.xlsx")
    assert sheet[cell].value > 1.3
    for column in sheet.column_dimensions.values():
        assert not column.hidden or column.min > sheet[cell].column + 1


def test_another_sheet_is_untouched(tmp_path):
    written(CASES / "eurocode-psi-sheet.xlsx", tmp_path / "out.xlsx", frame="sway")
    part = "xl/worksheets/sheet2.xml"
    with (
        zipfile.ZipFile(CASES / "eurocode-psi-sheet.xlsx") as old,
        zipfile.ZipFile(tmp_path / "out.xlsx") as new,
    ):
        assert old.read(part) == new.read(part)


def test_macros_stay_and_no_type_belies_its_suffix(tmp_path):
    written(CASES / "macro-workbook.xlsm", tmp_path / "out.xlsm")
    with zipfile.ZipFile(tmp_path / "out.xlsm") as archive:
        assert archive.read("xl/vbaProject.bin") and b"macroEnabled" in archive.read(
            "[Content_Types].xml"
        )
    with pytest.raises(kgrid.InputError, match=r"write \.xlsm"):
        written(CASES / "macro-workbook.xlsm", tmp_path / "out.xlsx")
    assert not (tmp_path / "out.xlsx").exists()


@pytest.mark.parametrize(
    ("more", "words"),
    [("," + "x" * 32_768, "32,767"), (",x" * 16_380, "16,384")],
    ids=["cell", "columns"],
)
def test_past_excels_limits_nothing_is_cut(tmp_path, more, words):
    (tmp_path / "s.csv").write_text(f"frame,GA,GB{more}\nsway,1,1{more}")
    with pytest.raises(kgrid.InputError, match=words):
        written(tmp_path / "s.csv", tmp_path / "out.xlsx")


def test_an_ods_file_is_named(tmp_path):
    with zipfile.ZipFile(tmp_path / "s.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    with pytest.raises(kgrid.InputError, match=r"\.ods.*save it as \.xlsx"):
        solve_schedule(tmp_path / "s.ods")


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits")
@pytest.mark.parametrize("lxml", ["True", "False"])
@pytest.mark.parametrize("command", [("solve", "s.csv"), ("sweep", "--frame", "sway")])
def test_a_full_disk_under_a_workbook_is_one_line(tmp_path, command, lxml):
    import resource

    (tmp_path / "s.csv").write_text("frame,GA,GB\n" + "sway,1,2\n" * 5000)
    done = kgrid_process(
        *command,
        "-o",
        "k.xlsx",
        cwd=tmp_path,
        env={"OPENPYXL_LXML": lxml},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1 << 16, 1 << 16)),
    )
    assert_refused(done, "cannot write")
    assert [path.name for path in tmp_path.iterdir()] == ["s.csv"]
