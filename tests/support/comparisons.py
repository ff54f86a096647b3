"""Comparisons for the tests: the worked case, and others drawn at random."""

#: Worked out by hand, with no part of xlcalc.
WORKED_OPTIONS = {
    "Open sun": {"investment": 500, "sales": 4500, "crop": 2000, "labour": 900, "fuel": 0, "other": 100, "co2": 0},
    "Hybrid": {"investment": 9000, "sales": 7200, "crop": 2000, "labour": 500, "fuel": 400, "other": 300, "co2": 1},
}
WORKED_INPUTS = {
    "years": 10, "discount_rate": 0.12, "social_discount_rate": 0.08, "adoption_rate": 0.8, "carbon_price": 50,
    "investment_factor": 0.85, "sales_factor": 1.05, "labour_factor": 0.7, "fuel_factor": 1.2, "other_factor": 0.9,
    "units": {"Hybrid": [50, 150, 300]}, "programme_cost": [200_000, 100_000, 100_000, 50_000],
}  # fmt: skip
#: The solar dryer is dearer to run, and gains only by the investment that it displaces.
DISPLACING = {
    "diesel": {"investment": 10_000, "life": 5, "fuel": 1000},
    "solar": {"investment": 8000, "life": 10, "fuel": 1200},
}
#: A cost in the last year gives a second rate of return, far below zero.
TWO_RATES = {"fresh": {"investment": 0}, "late": {"investment": [1000, *[0] * 9, 600], "sales": 500}}
MONEY_LINES = ("investment", "sales", "crop", "labour", "fuel", "other")
NAMES = ("Open sun", "Tunnel 2*", "Hybrid?", "Diesel", "2030", "Séchoir", "A name of very many words in all", "=Fresh")


def _option(pick, years, scale):
    def amount(most):
        return round(pick.uniform(0, most), 2) * scale

    def line(most):
        if pick.random() < 0.25:
            return [0, *(amount(most) for _ in range(pick.choice([1, years])))]
        return pick.choice([None, amount(most), amount(most), amount(most)])

    option = {
        "investment": amount(12_000), "life": pick.choice([None, None, 1, 3, 7, 40]),
        "sales": 3000 * scale + amount(6000), "crop": line(1500), "labour": line(900), "fuel": line(700),
        "other": line(400), "co2": pick.choice([None, 0, round(pick.uniform(-2, 9), 2)]),
    }  # fmt: skip
    if pick.random() < 0.2:  # a great cost at the end makes for two rates of return
        option |= {"life": None, "investment": [amount(3000), *[0] * (years - 1), amount(40_000)]}
    if pick.random() < 0.85:
        option |= {"work_days": pick.randint(0, 400), "households": pick.randint(1, 30)}
    return option


def random_comparison(pick, *, count=None, one_without=False):
    """Return the options and the other inputs of a comparison."""
    years, scale = pick.choice([1, 2, 5, 10, 17, 30]), pick.choice([1, 1, 0.01, 100_000])
    names = pick.sample(NAMES, count or pick.choice([2, 3, 5, 8]))
    options = {name: _option(pick, years, scale) for name in names}
    inputs = {
        "years": years, "discount_rate": pick.choice([0, 0.1, round(pick.uniform(0, 0.4), 3)]),
        "social_discount_rate": pick.choice([None, 0, 0.06]), "currency": pick.choice(["KES", None]),
    }  # fmt: skip
    if pick.random() < 0.8:
        inputs |= {f"{line}_factor": round(pick.uniform(0.5, 1.5), 2) for line in MONEY_LINES}
        inputs["carbon_price"] = pick.choice([0, 60 * scale])
    if not one_without and pick.random() < 0.4:
        inputs["without"] = {names[-1]: pick.choice(["none", *names[:-1]]), names[0]: pick.choice([None, "none"])}
    if pick.random() < 0.7:
        built = pick.sample(names[1:], pick.randint(1, len(names) - 1))
        inputs |= {
            "units": {
                name: [*(pick.choice([0, pick.randint(1, 300)]) for _ in range(pick.choice([0, 3, 14]))), 20]
                for name in built
            },
            "adoption_rate": pick.choice([1, 0.7]),
            "programme_cost": [pick.randint(0, 50_000) * scale for _ in range(pick.choice([1, 4, 31]))],
        }
    return options, inputs
