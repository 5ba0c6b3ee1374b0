"""A column's calculation as text that a checker can follow."""

import math
from collections.abc import Iterator

from kgrid._design.calculation import (
    Axis,
    Buckling,
    Calculation,
    Restraint,
    girder_euler_load,
    lateral_cases,
    plate_edition,
)
from kgrid._design.column import ANY_MODULUS, Bar, Column, Plane, Steel
from kgrid._design.plates import PLATE_ELEMENTS
from kgrid._design.quantities import Quantity, digits, read_quantity
from kgrid._design.strength import METHODS, critical_stress, euler_stress, transition_slenderness
from kgrid._restraints.frames import FRAMES
from kgrid._restraints.measures import MEASURES, slip_warning

_US_STRESS = ("ksi", "psi", "ksf", "psf", "kip", "lbf", "k/")
_USUAL_SLENDERNESS = 200
_MOST_APART = 1000  # in EI/L; mm⁴ for cm⁴ makes 10,000
Lines = Iterator[str]


def report(c: Calculation) -> str:
    steel = c.column.steel
    blocks = [_given(c.column)]
    for found in c.buckling:
        blocks += [_restraints(found), _effective_length(found, steel)]
    if steel:
        blocks += [_strength(c, steel), _plates(c, steel), _at_load(c, steel)]
    return "\n\n".join(filter(None, ("\n  ".join(block) for block in (*blocks, _result(c)))))


def warnings_of(c: Calculation) -> Lines:
    for joint in (joint for plane in c.column.planes for joint in plane.joints):
        if joint.stated and (slip := slip_warning(MEASURES[joint.stated[0]], joint.stated[1])):
            yield slip
        for kind, bars in (("girders", joint.girders), ("columns", joint.columns)):
            bars = sorted(bars, key=lambda bar: bar.stiffness)
            if bars and (ratio := bars[-1].stiffness / bars[0].stiffness) > _MOST_APART:
                yield (
                    f"of the {kind} at one joint, {bars[-1].place} is {ratio:,.0f} times as stiff as "
                    f"{bars[0].place}; check the units of I = {bars[-1].inertia} and {bars[0].inertia}"
                )


def _force_unit(column: Column) -> Quantity:
    american = column.steel and column.steel.yield_stress.unit.lower().startswith(_US_STRESS)
    return column.load or read_quantity("1 kips" if american else "1 kN", "force")


def _of_axis(plane: Plane) -> str:
    return " about the minor axis" * (plane.name == "minor")


def _given(column: Column) -> Lines:
    plane, steel = column.planes[0], column.steel
    bar = plane.bar
    yield column.title or "Column"
    if steel:
        kind = "inelastic" if steel.inelastic else "elastic"
        yield f"{plane.frame} frame, {kind} K, strength by {METHODS[steel.method]}"
        yield f"E = {bar.modulus}, Fy = {steel.yield_stress}"
        yield f"L = {bar.length}, A = {steel.area}, I = {bar.inertia}"
        yield f"r = sqrt(I/A) = {plane.radius}"
    else:
        yield f"{plane.frame} frame, elastic K alone"
        modulus = "one E for all members" if bar.modulus is ANY_MODULUS else f"E = {bar.modulus}"
        yield f"L = {bar.length}, I = {bar.inertia}, {modulus}"


def _restraints(found: Buckling) -> Lines:
    if found.restraints:
        yield (
            f"Restraint{_of_axis(found.plane)}: G = sum(EI/L) of columns / sum(m EI/L) of girders "
            "(AISC 360-22, Eq. C-A-7-3)"
        )
    for restraint in found.restraints:
        yield from _joint(found.plane, restraint)


def _joint(plane: Plane, restraint: Restraint) -> Lines:
    joint = restraint.joint
    result = f"G_{joint.name} = {restraint.g:.4f}"
    if joint.footing:
        yield f"{joint.name}: {joint.footing} footing, {result} (design value; never reduced)"
    elif joint.spring:
        yield (
            f"{joint.name}: spring k = {joint.spring}, {FRAMES[plane.frame].b0:g} EI/(kL) "
            f"gives {result} (never reduced)"
        )
    elif joint.stated and joint.stated[0] == "g":
        yield f"{joint.name}: {result} as given (never reduced)"
    elif joint.stated:
        yield f"{joint.name}: {joint.stated[0]} = {joint.stated[1]:g} gives {result} (never reduced)"
    else:
        yield from _members(plane.bar, restraint)


def _members(own: Bar, restraint: Restraint) -> Lines:
    joint = restraint.joint
    unit = own.modulus.si * own.inertia.unit_si / own.length.unit_si
    girders = list(zip(joint.girders, restraint.factors, strict=True))

    def line(role: str, bar: Bar, m: float = 1.0) -> str:
        modulus = f", E = {bar.modulus}" * (bar.modulus.si != own.modulus.si)
        factor = f", m = {m:.4g}" * (role == "girder")
        return (
            f"  {role:<12} I = {bar.inertia}, L = {bar.length}{modulus}{factor}: "
            f"{digits(m * bar.stiffness / unit)}"
        )

    yield f"{joint.name}, with stiffness in E * {own.inertia.unit}/{own.length.unit}:"
    yield line("this column", own)
    yield from (line("column", bar) for bar in joint.columns)
    if not joint.columns:
        yield "  no other column is listed at this joint"
    yield from (line("girder", girder, m) + _girder_remarks(girder) for girder, m in girders)
    above = sum(bar.stiffness for bar in (own, *joint.columns)) / unit
    below = sum(m * girder.stiffness for girder, m in girders) / unit
    yield f"  G_{joint.name} = {digits(above)} / {digits(below)} = {restraint.g:.4f}"


def _girder_remarks(girder: Bar) -> str:
    if girder.factor is not None:
        remarks = ["m as given"]
    elif girder.moment_ratio is not None:
        remarks = [f"M_far/M_near = {girder.moment_ratio:g}"]
    else:
        remarks = [f"far end {girder.far_end}"]
    if load := girder.axial_load:
        remarks.append(f"Q = {load} of Q_cr = {load.of(girder_euler_load(girder))}")
    if girder.connection:
        remarks.append(f"connections of {girder.connection}")
    return f" ({'; '.join(remarks)})"


def _reduction_name(steel: Steel) -> str:
    return "E_T/E" if steel.method == "asd-1969" else "tau_b"


def _effective_length(found: Buckling, steel: Steel | None) -> Lines:
    plane, last = found.plane, found.trials[-1]
    if plane.k is not None:
        yield f"Effective length{_of_axis(plane)}"
        yield f"K = {plane.k:g} as given (never reduced)"
        if plane.frame == "sway" and plane.k < 1:
            yield "this is below 1, the least K of a sway column on its own"
        return
    yield f"Effective length{_of_axis(plane)}, from the exact {plane.frame} equation"
    if plane.leaning:
        yield f"leaning load over the column's own: n = {plane.leaning:.4g}, kept as the loads grow"
    if plane.lateral:
        yield f"lateral spring k_L = {plane.lateral}: kappa = k_L L^3/EI = {plane.kappa:.4g}"
        cases = lateral_cases(plane, found.restraints, last.g_a, last.g_b)
        yield "the greater governs: " + ", ".join(
            f"K = {k:.4f} {case}" for case, (k, _) in cases.items()
        )
    if steel and steel.inelastic:
        if steel.method == "asd-1969":
            yield (
                "G is multiplied by E_T/E = a^2 (2 - a^2), a = (KL/r)/Cc <= 1, of the pass before "
                "(Smith, Eq. 6)"
            )
        else:
            yield "G is multiplied by tau_b at the capacity of the pass before (AISC 360-22, Eq. C2-2)"
        yield f"pass {_reduction_name(steel):>9}     G_top  G_bottom         K      KL/r"
        for count, trial in enumerate(found.trials, 1):
            yield f"{count:4}" + "".join(f"{v:10.4f}" for v in (*trial[:4], trial.slenderness))
    yield f"K = {last.K:.4f}, mode {last.mode}"


def _strength(c: Calculation, steel: Steel) -> Lines:
    if c.greatest:
        yield "Flexural buckling" + ", at the greatest load" * steel.inelastic
        for plane in c.column.planes:
            yield from _axis(c.column, steel, plane, c.greatest.axes[plane.name])


def _axis(column: Column, steel: Steel, plane: Plane, axis: Axis) -> Lines:
    stress, material = steel.yield_stress, (plane.bar.modulus.si, steel.yield_stress.si)
    borrowed = plane.name == "minor" and plane.bar.length is column.planes[0].bar.length
    length = str(plane.bar.length) + " (the column's own L)" * borrowed
    yield f"{plane.name} axis: KL/r = {axis.k:.4f} * {length} / {plane.radius} = {axis.slenderness:.2f}"
    if axis.slenderness > _USUAL_SLENDERNESS:
        yield f"  this is above the recommended limit of {_USUAL_SLENDERNESS}"
    if steel.method == "asd-1969":
        limit = transition_slenderness(*material)
        equation = 1 if axis.slenderness <= limit else 2
        yield f"  Cc = {limit:.2f}, Fa = {stress.of(axis.stress)} (Eq. 1.5-{equation})"
    else:
        elastic = euler_stress(axis.slenderness, material[0])
        nominal = critical_stress(axis.slenderness, *material)
        equation = 2 if stress.si / elastic <= 2.25 else 3
        yield f"  Fe = {stress.of(elastic)} (E3-4), Fcr = {stress.of(nominal)} (E3-{equation})"
        yield f"  {'0.90 Fcr' if steel.method == 'lrfd' else 'Fcr/1.67'} = {stress.of(axis.stress)}"
    yield f"  times A: {_force_unit(column).of(axis.capacity)}"


def _plates(c: Calculation, steel: Steel) -> Lines:
    if c.plates:
        yield f"Local buckling ({plate_edition(steel)})"
    for plate in c.plates:
        sign = ">" if plate.kind == "slender" else "<="
        yield (
            f"{PLATE_ELEMENTS[plate.element].description} = {plate.ratio:g} {sign} "
            f"{plate.limit:.2f}: {plate.kind}"
        )


def _at_load(c: Calculation, steel: Steel) -> Lines:
    first, load = c.buckling[0].at_load, c.column.load
    if not (first and load and c.greatest):
        return
    yield "Flexural buckling at the given load, with G reduced for that load (Smith, Example 1)"
    stress = steel.yield_stress.of(load.si / steel.area.si)
    if math.isnan(first.allowed_slenderness):
        yield f"P/A = {stress} is more than a column of any length carries"
        return
    yield (
        f"P/A = {stress} allows KL/r = {first.allowed_slenderness:.2f}; "
        f"{_reduction_name(steel)} = {first.reduction:.4f}"
    )
    for found in c.buckling:
        if (check := found.at_load) and found.restraints:
            yield (
                f"{found.plane.name} axis: G_top = {check.g_a:.4f}, G_bottom = {check.g_b:.4f}, "
                f"K = {check.K:.4f}, mode {check.mode}"
            )
        if c.at_load:
            yield from _axis(c.column, steel, found.plane, c.at_load.axes[found.plane.name])


def _result(c: Calculation) -> Lines:
    force, load = _force_unit(c.column), c.column.load
    lead = c.at_load or c.greatest
    yield "Result"
    for found in c.buckling:
        k = lead.axes[found.plane.name].k if lead else found.trials[-1].K
        yield f"K = {k:.4f}{_of_axis(found.plane) or ' in plane'}" + ", at the given load" * bool(
            c.at_load
        )
    if lead is None:
        yield f"no capacity: {c.reason}"
    elif c.at_load and c.greatest:
        yield f"strength at that load = {force.of(lead.capacity)} ({lead.governing} axis)"
        yield (
            f"greatest load = {force.of(c.greatest.capacity)} ({c.greatest.governing} axis), "
            f"at which K = {c.greatest.axes['in-plane'].k:.4f} in plane"
        )
    else:
        yield f"capacity = {force.of(lead.capacity)} ({lead.governing} axis)"
    if load and lead:
        yield f"load = {load}, utilisation = {load.si / lead.capacity:.3f}: {c.verdict} in {c.verdict_covers}"
    elif load:
        yield f"load = {load}: {c.verdict}"
    yield from (f"not checked: {state}" for state in c.not_checked)
