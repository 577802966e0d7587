"""The tables and formulas of EURAMET Calibration Guide No. 18, version 4.0, which was not at hand."""

from weighlab.text import _

from ..common import tables as common
from ..tables import Formula

TABLES = (common.counts(loads=5, positions=4, loadings=3, unchecked=True),)

FORMULAS = (
    Formula(_("Reference value of a load"), "m_ref = m + Σ (I(ballast) − I(before))"),
    Formula(_("Error of indication"), "E = I − m_ref"),
    Formula(_("Standard deviation"), "s = √(Σ(x − mean(x))² / (n − 1))"),
    Formula(
        _("Uncertainty of an indication"),
        "u(I)² = 2 × step²/12 + s² + (I × ΔI / (2√3 L))² + (I × |E_0| / (√3 Max))²",
    ),
    Formula(_("Air buoyancy, just after an adjustment"), "u_B = Σ MPE / (4√3)"),
    Formula(_("Air buoyancy, otherwise"), "u_B = (1.5 × 10⁻⁵ × m + Σ MPE / 4) / √3"),
    Formula(common.STATIC_BUDGET, "u_c² = u(I)² + 2 × (Σ MPE/√3)² + u_B² + 2 Σ u(I_j)²"),
    Formula(_("Effective degrees of freedom"), "ν_eff = ⌊(n − 1) × u_c⁴ / s⁴⌋"),
    Formula(_("Expanded uncertainty"), "U = t(95.45 %, ν_eff) × u_c"),
    Formula(_("Uncertainty in use"), "U(R) = 2 √(α² + β² R²);  U_gl(R) = A + B R"),
    Formula(_("Minimum weight"), "R_min = A F / (T − B F)"),
)
