"""Design rules, from the members at a joint to a column's strength.

Every function broadcasts, and takes plain numbers in any one consistent system of units.
"""

from kgrid._design.inelastic import check_load, inelastic_capacity
from kgrid._design.joints import (
    END_CONDITIONS,
    FOOTING_G,
    g_factor,
    girder_factor,
    xi_from_stiffness,
)
from kgrid._design.plates import PLATE_ELEMENTS, classify_plate, plate_limits
from kgrid._design.strength import (
    available_stress,
    critical_stress,
    disque_ratio,
    smith_ratio,
    tangent_modulus_ratio,
    tau_b,
)

__all__ = [
    "END_CONDITIONS",
    "FOOTING_G",
    "PLATE_ELEMENTS",
    "available_stress",
    "check_load",
    "classify_plate",
    "critical_stress",
    "disque_ratio",
    "g_factor",
    "girder_factor",
    "inelastic_capacity",
    "plate_limits",
    "smith_ratio",
    "tangent_modulus_ratio",
    "tau_b",
    "xi_from_stiffness",
]
