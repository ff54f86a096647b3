"""What the covers let through and the plate absorbs, by angle of incidence."""

import numpy as np

from xlcalc.arrays import FloatArray, Numeric, floats

# Absorptance of a black surface relative to normal incidence, as a polynomial in degrees (equation 4.11.1).
_ANGULAR_ABSORPTANCE = (1, -1.5879e-3, 2.7314e-4, -2.3026e-5, 9.0244e-7, -1.8000e-8, 1.7734e-10, -6.9937e-13)


def transmittance(
    cosine: Numeric, refractive_index: Numeric, optical_depth: Numeric, covers: Numeric = 1
) -> tuple[FloatArray, FloatArray]:
    """Return the covers' transmittance, and what it would be with no reflection (Fresnel, Snell and Bouguer).

    `optical_depth` is the extinction coefficient times the thickness of one cover.
    """
    outside = np.clip(floats(cosine), 1e-9, 1.0)
    inside = np.sqrt(1 - (1 - outside**2) / refractive_index**2)
    # A face reflects r = ((a − b)/(a + b))² of each polarisation, and N covers pass (1 − r)/(1 + (2N − 1) r) of it.
    # That is 2ab/(2ab + N (a − b)²), and ab is the same for both.
    product = 2 * refractive_index * outside * inside
    across, parallel = outside - refractive_index * inside, refractive_index * outside - inside
    unreflected = (product / (product + covers * across**2) + product / (product + covers * parallel**2)) / 2
    unabsorbed = np.exp(-covers * optical_depth / inside)
    return unreflected * unabsorbed, unabsorbed


def plate_absorptance(cosine: Numeric, absorptance: Numeric) -> FloatArray:
    """Return the share that a dark plate absorbs, given that at normal incidence."""
    angle = np.degrees(np.arccos(np.clip(cosine, 0, 1)))
    return absorptance * np.clip(np.polyval(_ANGULAR_ABSORPTANCE[::-1], angle), 0, 1)


def transmittance_absorptance(
    cosine: Numeric, refractive_index: Numeric, optical_depth: Numeric, covers: Numeric, absorptance: Numeric
) -> FloatArray:
    """Return (τα): the share of radiation that the plate absorbs, with what the covers reflect back to it."""
    through, _ = transmittance(cosine, refractive_index, optical_depth, covers)
    diffuse, diffuse_unabsorbed = transmittance(0.5, refractive_index, optical_depth, covers)
    return through * plate_absorptance(cosine, absorptance) / (1 - (1 - absorptance) * (diffuse_unabsorbed - diffuse))


def incidence_modifier(cosine: Numeric, coefficient: Numeric) -> FloatArray:
    """Return a data sheet's incidence-angle modifier, 1 − b0 (1/cos θ − 1)."""
    return np.clip(1 - coefficient * (1 / np.maximum(cosine, 1e-9) - 1), 0.0, 1.0)
