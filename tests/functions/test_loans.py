"""The loan functions, against numpy-financial."""

import numpy_financial as npf
import pytest

from xlcalc.errors import InputError
from xlcalc.functions.loans import effective_rate, loan_instalment


def test_the_instalment_on_a_reducing_balance_and_at_a_flat_rate():
    assert loan_instalment(2_064_667, 0.18, 36, flat=[0, 1]).round().tolist() == [74_643, 88_322]
    assert loan_instalment(1000, 0.2, 42, 4, 6) == pytest.approx(-npf.pmt(0.05, 12, 1000))
    assert loan_instalment(1200, 0, 12) == 100


@pytest.mark.parametrize("rate", [0, 0.05, 0.6, "190%"])
@pytest.mark.parametrize(("months", "grace", "flat", "fee"), [(3, 0, 1, 0.5), (36, 6, 1, 0.02), (120, 60, 0, 0.1)])
def test_the_effective_rate_is_the_borrowers_rate_of_return(rate, months, grace, flat, fee):
    interest = (1.9 if rate == "190%" else rate) / 12
    payments = [interest] * grace + [loan_instalment(1, rate, months, 12, grace, flat)] * (months - grace)
    expected = (1 + npf.irr([fee - 1, *payments])) ** 12 - 1
    assert effective_rate(rate, months, 12, grace, flat, fee) == pytest.approx(expected)


@pytest.mark.parametrize(("terms", "words"), [((40, 4), "whole number of instalments"), ((12, 12, 12), "leaves none")])
def test_terms_that_no_lender_could_write(terms, words):
    with pytest.raises(InputError, match=words):
        loan_instalment(100, 0.1, *terms)
