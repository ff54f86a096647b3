"""Where a climate came from, and how that changes when the user types over it."""

from xlcalc.climate.inputs import EDITED, FIGURES, LIBRARY, TYPED
from xlcalc.inputs.schema import Values

_MOVED = 1.0  # degrees of latitude beyond which a site's irradiation is no longer its own
_THEN = ". Then "


def origin_in_format_1(source: object) -> str:
    """Return the origin of a climate saved in format 1, which kept it only in the wording of the source."""
    if source == "Typed by the user":
        return TYPED
    return EDITED if str(source).endswith("typed by the user") else LIBRARY


def _listed(names: list[str]) -> str:
    return ", ".join(names).replace("_", " ")


def record_origin(values: Values, edited: set[str], latitude: float, notes: list[str]) -> None:
    """Set the climate's origin, source and basis, given which of its inputs the user has just typed."""
    figures = [name for name in FIGURES if name in edited]
    sun = bool(edited & {"irradiation", "sunshine_hours"})
    if sun and "daily_spread" not in edited and values["daily_spread"] is not None:
        values["daily_spread"] = None
        notes.append("The spread of the days belonged to the irradiation that you replaced, so it was cleared.")
    if figures:
        source, origin = values["climate_source"], values["climate_origin"]
        was_typed = origin == TYPED or not source
        values["climate_origin"] = TYPED if was_typed or (sun and "temperature" in edited) else EDITED
        if "climate_source" not in edited and values["climate_origin"] == TYPED:
            values["climate_source"] = "Typed by the user"
            kept = [name for name in FIGURES if name not in edited and values[name] is not None]
            if kept and not was_typed:
                notes.append(f"The climate's {_listed(kept)} did not change with the figures you typed.")
        elif "climate_source" not in edited:
            before = source.split(_THEN)[0] if origin == EDITED else source
            values["climate_source"] = f"{before[:380]}{_THEN}{_listed(figures)} typed by the user"
    if values["sunshine_hours"] is not None:
        values["climate_basis"] = "estimated"
    elif values["climate_basis"] is None or (sun and "climate_basis" not in edited):
        values["climate_basis"] = "of unstated origin"
    if not sun and abs(values["latitude"] - latitude) > _MOVED:
        notes.append(f"The latitude was changed, but the irradiation is still that of latitude {latitude:g}°.")
