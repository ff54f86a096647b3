"""One set of cases for every implementation of the functions: Python, the UDFs and the LAMBDAs.

Each expected value is published, or derived by hand as its comment shows.
"""

import math

#: name, arguments, expected, absolute tolerance
VALUES = [
    ("PWF", (20, 0.2, 0.08), sum(1.2**k / 1.08 ** (k + 1) for k in range(20)), 1e-9),
    ("PWF", (20, 0, 1e-17), 20, 1e-12),
    ("PWF", (20, 0.08, 0.08), 20 / 1.08, 1e-11),
    ("PWF", (50, 0.080001, 0.08), sum(1.080001**k / 1.08 ** (k + 1) for k in range(50)), 1e-9),
    ("PWF", (10, -0.05, 0), (1 - 0.95**10) / 0.05, 1e-10),
    ("PWF", (0, 0.1, 0.08), 0, 0),
    ("LCC_NPV", (0.04, 30, 55100, 1250, 1000, 5, 27750), 71043, 0.5),  # Barnwal and Tiwari, table 2
    ("LCC_NPV", (0.16, 30, 27400, 1250, 1000, 5, 26250), 35702, 0.5),
    ("LCC_NPV", (0, 10, 100, 10, 7, 5, 20), 100 + 100 + 7 - 20, 1e-9),  # year 5 only: none in the last year
    ("LCC_NPV", (0, 11, 100, 0, 7, 5), 114, 1e-9),
    ("LCC_NPV", (0.1, 10, 100), 100, 1e-12),
    ("CRF", (0.08, 20), 0.08 * 1.08**20 / (1.08**20 - 1), 1e-12),
    ("CRF", (0, 20), 0.05, 1e-15),
    ("UNACOST", (71043, 0.04, 30), 4108, 0.5),
    ("PAYBACK", (71043, 34000, 0.04), 2.23, 0.005),
    ("PAYBACK", (100, 25), 4, 1e-12),
    ("PAYBACK", (0, 25), 0, 0),
    ("PAYBACK", (100, [60, 60, -50, 20, 20]), 4.5, 1e-9),
    ("PAYBACK", (100, [22] * 5), 100 / 22, 1e-9),
    ("PAYBACK", (100, [50, 50]), 2, 1e-9),
    ("PAYBACK", (100, [55, 121], 0.1), 1.5, 1e-9),  # worth 50, then 100
    ("PRESENTWORTH", (0.08, [-1000, 500, 300, 800]), 355.23, 0.005),
    ("BCR", (0.1, [0, 660, 726], [800, 110, 121]), 1200 / 1000, 1e-12),
    ("DSCR", (150, 100, 20), 1.3, 1e-12),
    ("DSCR", (-50, 100), -0.5, 1e-12),
    ("DRYINGCOST", (71043, 0.04, 30, 560), 7.34, 0.005),
    ("FIXEDCOST", (1000, 5, 0.08, 0.1, 0.02), 180 + 40 + 20, 1e-9),
    ("PAYOUT", (3504, 295, 0, 1500), 11.9, 0.05),  # Heid, table 8
    ("PAYOUT", (3504, 295, 0.10, 10500), 2.6, 0.05),  # printed as 6.6
    ("WATER_REMOVED", (50000, 0.3, 0.15), 8823.53, 0.005),
    ("DRIED_MASS", (5029, 0.21, 0.115), 4489, 0.5),  # Heid, table 2
    ("ENERGY_REQUIRED", (50000, 0.3, 0.15, 32), 21405.9, 21.4),
    ("ENERGY_REQUIRED", (180.9, 0.1776, 0.005), 76.25, 0.02),
    ("ENERGY_REQUIRED", (100, 0.5, 0, 30, 0.5, 2.4), 50 * 2.4 / 0.5, 1e-9),
    ("COLLECTORAREA", (76.25, 23.04, 0.125), 26.48, 0.005),
    ("FUEL_REQUIRED", (264992, 1850, 91500), 5358, 0.5),  # Heid, appendix
    ("AIRFLOW_REQUIRED", (3.6, 10, 1), 1000 / 10 / 1007, 1e-12),
    # The thesis's equation 5.23 with its lost minus sign: 14.18% dry basis.
    ("EQUILIBRIUM_MOISTURE", (25, 0.6), 1 - 1 / (1.33872 - 0.05897 * math.log(-55.205 * math.log(0.6))), 1e-12),
    ("LOANINSTALMENT", (2_064_667, 0.18, 36), 2_064_667 * 0.015 / (1 - 1.015**-36), 1e-6),
    ("LOANINSTALMENT", (2_064_667, 0.18, 36, 12, 0, 1), 2_064_667 * (0.015 + 1 / 36), 1e-6),
    ("EFFECTIVERATE", (0.12, 12), 1.01**12 - 1, 1e-12),
    ("EFFECTIVERATE", (0.18, 42, 4, 6, 1, 0.02), 0.30458, 5e-6),  # the plan worked by hand
]
#: Functions with no closed form, and so no LAMBDA.
SIMULATED = [
    ("LCC_IRR", ([-100, 0, 121],), 0.1, 1e-12),
    ("SOLARFRACTION", (85.46, 21405.88, "Ibadan"), 0.667, 0.1),
    ("SOLARFRACTION", (0, 21405.88, "Kano"), 0, 0),
    ("SOLARFRACTION", (1000, 100, "Kano", 7), 1, 1e-12),
]
#: name, arguments, the error in a cell, words of the reason
ERRORS = [
    ("LOANINSTALMENT", (100, 0.18, 40, 4), "#NUM!", "whole number of instalments"),
    ("EFFECTIVERATE", (0.1, 12, 12, 12), "#NUM!", "leaves none of the term"),
    ("PWF", (20, 8, 0.08), "#NUM!", "Type 8% or 0.08"),
    ("PWF", (-1, 0.1, 0.08), "#NUM!", "years"),
    ("PWF", (20, 0.1, -1), "#NUM!", "discount_rate"),
    ("PWF", ("twenty", 0.1, 0.08), "#VALUE!", "'twenty' is not a number"),
    ("UNACOST", (100, 0.1, 0), "#NUM!", "years"),
    ("LCC_NPV", (0.04, 30, 55100, 1250, 1000), "#VALUE!", "replacement_every"),
    ("PAYBACK", (100, 5, 0.08), "#N/A", "never pays back"),
    ("PAYBACK", (100, 0), "#N/A", "never pays back"),
    ("PAYBACK", (100, [60, 60, -50]), "#N/A", "never pays back"),
    ("PAYOUT", (100, 10, -1, 20), "#N/A", "never pays out"),
    ("BCR", (0.1, [0, 660], [-800, -110]), "#N/A", "positive amounts"),
    ("DSCR", (150, 0), "#N/A", "no loan payment"),
    ("WATER_REMOVED", (100, 0.1, 0.3), "#NUM!", "above the initial"),
    ("ENERGY_REQUIRED", (100, 30, 15), "#NUM!", "Type 30% or 0.3"),
    ("ENERGY_REQUIRED", (100, 0.3, 0.15, 30, 1, 2430), "#NUM!", "latent_heat"),
    ("COLLECTORAREA", (76, 0, 0.1), "#NUM!", "irradiation"),
    ("COLLECTORAREA", (76, 23, 0), "#NUM!", "efficiency"),
]
