"""Every table by name. The command line, the build and the booklet read this list."""

from collections.abc import Callable
from functools import partial

import kgrid
from charts._aids.catalogue import AIDS
from charts._tables import aids, claims, codes, frame_aids, gb50017, hellesland, ratios, scores
from charts._tables.one_step import TOPS
from charts._tables.table import Table
from kgrid._restraints.frames import G_FRAMES
from kgrid._restraints.measures import MEASURES


def _scores(frame: str) -> Table:
    return scores.score_table(scores.catalogue_scores(frame), frame)


# Those that can be had in any measure take it as `measure`.
IN_ANY_MEASURE: dict[str, Callable[..., Table]] = {
    **{f"k-{frame}": partial(aids.k_table, frame) for frame in G_FRAMES},
    **{f"ratio-{name}": partial(ratios.ratio_table, name) for name in kgrid.FORMULAS},
}
TABLES: dict[str, Callable[..., Table]] = {
    **IN_ANY_MEASURE,
    **{
        f"k-{frame}-{name}": partial(aids.k_table, frame, name)
        for name in MEASURES
        if name != "g"
        for frame in G_FRAMES
    },
    **{f"gb50017-{frame}": partial(gb50017.frame_table, frame) for frame in G_FRAMES},
    **{
        f"gb50017-stepped-{name}": partial(gb50017.stepped_table, name)
        for name, top in TOPS.items()
        if top.table
    },
    **{name: partial(frame_aids.aid_table, name) for name in AIDS},
    "short-formulas": frame_aids.formulas_table,
    "hand-methods": frame_aids.family_table,
    "codes": codes.codes_table,
    "girder-factors": codes.girder_table,
    "leaning": aids.leaning_table,
    "tau-b": aids.tau_b_table,
    "tangent-modulus": aids.tangent_modulus_table,
    **{
        name: partial(hellesland.paper_table, name)
        for name in (*hellesland.EXACT_TABLES, *hellesland.RATIO_TABLES)
    },
    **{f"scores-{frame}": partial(_scores, frame) for frame in G_FRAMES},
    "audit": claims.audit_table,
    "errata": claims.errata_table,
    "formulas": scores.catalogue_table,
}
