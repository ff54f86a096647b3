"""Whether appraisals meet the same case, so that the difference between them is the dryer's alone."""

from collections.abc import Iterator, Mapping
from typing import Any

from xlcalc.appraisal.methods.business.choices import SELLS, crops_of
from xlcalc.comparing.appraisals import Appraisal


def _of_each_crop(appraisal: Appraisal, *names: str) -> list[Any]:
    inputs = appraisal.inputs
    prefixes = crops_of(inputs) if appraisal.result.template == "business" else [""]
    return [inputs[prefix + name] for prefix in prefixes for name in names]


def _crops(appraisal: Appraisal) -> str:
    return " and ".join((crop or "an unnamed crop").lower() for crop in _of_each_crop(appraisal, "crop"))


def _supply(appraisal: Appraisal) -> list[Any]:
    return [*_of_each_crop(appraisal, "wet_mass"), appraisal.inputs.get("supply_factor")]


def _buys_its_crop(appraisal: Appraisal) -> bool:
    return appraisal.result.template == "business" and bool(SELLS.holds(appraisal.inputs))


def _of_the_crop(own: Appraisal, other: Appraisal, name: str) -> Iterator[str]:
    def differ(*names: str) -> bool:
        return _of_each_crop(own, *names) != _of_each_crop(other, *names)

    if _crops(own) != _crops(other):
        yield f"It dries {_crops(own)}, and {name} dries {_crops(other)}, so the difference is not the dryer's alone."
    elif differ("initial_moisture"):
        yield f"Its fresh crop has another moisture than that of {name}."
    if _supply(own) != _supply(other):
        yield f"Its supply of crop is not that of {name}, so the difference is not the dryer's alone."
    if _buys_its_crop(own) and _buys_its_crop(other) and differ("raw_price", "raw_price_index"):
        yield f"It pays another price for the fresh crop than {name} does, so the difference is not the dryer's alone."


def unlike(name: str, appraisals: Mapping[str, Appraisal], currency: str | None) -> Iterator[str]:
    """Yield the ways in which an appraisal does not meet the same case as the first of its kind."""
    own = appraisals[name]
    first = next(other for other, each in appraisals.items() if each.result.template == own.result.template)
    yield from _of_the_crop(own, appraisals[first], first)
    if own.inputs["site"] != (site := appraisals[first].inputs["site"]):
        yield f"It is at {own.inputs['site']}, and {first} is at {site}."
    if currency and not own.inputs["currency"]:
        yield f"It names no currency, and was taken to be in {currency}."
