"""Each result of a pinned release that is different today, and why. Any other must not change."""

SEA = "Each node has the water and the Moho of its own setting. --setting continental undoes that."
GEOID = SEA + " A geoid also gets its topographic term back, and only what it holds is fitted."
CENTRE = "bcd gives the centre of the fit, with no false steps. --best-fit minimum undoes that."

CORRECTED = {
    ("0.1.0", "te.tif"): GEOID,
    ("0.1.0", "joint.tif"): GEOID,
    ("0.1.0", "planet.tif"): GEOID,
    ("0.1.0", "likelihood.tif"): SEA,
    ("0.2.0", "te.tif"): CENTRE,
    ("0.2.0", "shell.tif"): CENTRE,
    ("0.2.0", "compared.tif"): CENTRE,
}

# This fit also has the load phase free, so its misfit is nearly flat along one line. A processor
# that rounds differently moves single nodes along that line, and only the median is compared.
UNSTEADY = "joint.tif"
