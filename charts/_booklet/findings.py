"""What the booklet says of the formulas: the summary's findings, and each one's entry."""

import math
from functools import cache

import kgrid
from charts._booklet.blocks import FormulaEntry, Paragraph, Tabulation, figure
from charts._tables.ratios import ratio_table
from charts._tables.scores import band, checking, percent, place, range_in_print
from charts._tables.table import Table
from charts._text.equations import TYPST, equations
from kgrid._formulas.compare import Score
from kgrid._formulas.formula import Formula
from kgrid._restraints.measures import MEASURES, Measure, notation_named

_SMALL = 2  # percent: an error that no reading of a chart would notice


@cache
def stated_score(formula: Formula) -> Score:
    return kgrid.compare(formula.frame, [formula], stated=True)[0]


def _measure(formula: Formula, notation: str | None) -> Measure:
    return notation_named(notation) if notation else MEASURES[formula.measure]


def _with_twin(formula: Formula, alone: bool) -> str:
    return formula.title + (
        f"; {kgrid.FORMULAS[formula.same_as].title}" if formula.same_as and not alone else ""
    )


def findings(formulas: list[Formula], notation: str | None) -> tuple[Paragraph, Tabulation]:
    """`notation` is one code's; without it, each formula is in its own measure."""
    ranked = sorted(formulas, key=lambda formula: stated_score(formula).min_error_pct)
    header = ["Formula", "Frame", "Least error,", "Where it", "Load too", "Greatest"]
    table = Table(
        "Error of the codes' formulas, each in its own range",
        header,
        "plrlrr",
        [],
        ["", "", "%", "occurs", "high, %", "error, %"],
    )
    for formula in ranked:
        found, measure = stated_score(formula), _measure(formula, notation)
        where = f"{', '.join(measure.symbols)} = {place(found.min_at, formula.frame, measure)}"
        table.add(
            _with_twin(formula, bool(notation)),
            formula.frame,
            percent(found.min_error_pct),
            where if found.min_error_pct < -0.005 else "never unsafe",
            percent(found.load_overestimate_pct, ".1f"),
            percent(found.max_error_pct),
        )
    table.notes.append(
        "An error below zero is unsafe. An arrow marks a value that the restraint tends to."
    )
    serious = [formula for formula in ranked if stated_score(formula).min_error_pct < -_SMALL]
    sentences = [
        (
            f"{formula.title} gives a {formula.frame} column an effective length up to "
            f"{-stated_score(formula).min_error_pct:.1f} % too short, and so a critical load up to "
            f"{stated_score(formula).load_overestimate_pct:.0f} % too high."
        )
        for formula in serious
    ]
    if rest := ranked[len(serious) :]:
        sentences.append(
            f"No {'other ' * bool(serious)}formula here is more than "
            f"{-stated_score(rest[0]).min_error_pct:.1f} % on the unsafe side."
        )
    if wasteful := [
        formula.title for formula in ranked if stated_score(formula).max_error_pct > 25
    ]:
        sentences.append(f"These can be more than 25 % on the safe side: {'; '.join(wasteful)}.")
    return Paragraph(
        " ".join([*sentences, "{findings} says where."]), "Main findings."
    ), Tabulation("findings", table)


def formula_entry(formula: Formula, notation: str | None) -> FormulaEntry:
    found, measure = stated_score(formula), _measure(formula, notation)
    stated = range_in_print(formula).replace("G", measure.symbol if measure.name == "g" else "G")
    error = band(found.min_error_pct, found.max_error_pct) + " %" * math.isfinite(
        found.max_error_pct
    )
    twin = (
        f" {kgrid.FORMULAS[formula.same_as].title} is the same formula, written in another measure."
        if formula.same_as
        else ""
    )
    about = f"Its range is {stated}. There its error is {error}. {checking(formula)}.{twin}"
    table = ratio_table(formula, measure=notation)
    table.formula, table.title = None, f"The formula over the exact {measure.k_symbol}"
    options = {"measure": notation} if notation else {}
    return FormulaEntry(
        f"{formula.title}, {formula.frame} frame",
        equations(formula, TYPST, measure.symbol if measure.name == "g" else "G", measure.k_symbol),
        about,
        figure(f"error-{formula.name}", 78, with_note=False, **options),
        Tabulation(f"ratio-{formula.name}", table),
    )
