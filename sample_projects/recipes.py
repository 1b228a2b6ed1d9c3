"""What each sample maps, from which data, and with which settings."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional

Settings = dict[str, object]


@dataclass
class Data:
    inputs: Settings
    credit: str
    provinces: Optional[Path] = None
    name_field: str = "prov_name"
    group_field: str = "prov_type"


@dataclass
class Recipe:
    title: str
    # Empty for a synthetic plate.
    region: str
    estimate: Settings = field(default_factory=dict)
    anisotropy: Optional[Settings] = None
    page: Settings = field(default_factory=dict)


RECIPES = {
    # Kirby & Swain (2009): the squared real coherency, with noisy areas marked.
    "north-america": Recipe("North America", "-135/-60/25/75"),
    # Kirby & Swain (2011, §7): the wavelet of highest resolution. Its five directions pass the
    # noise threshold by chance too often for the grey to mean much.
    "south-america": Recipe("South America", "-88/-28/-58/16", {"K0": 2.668},
                            page={"NOISE": "show", "HIGHEST_TE": 120}),
    # Kirby & Swain (2006): weak axes 320 km apart, here averaged over three times that.
    "australia": Recipe("Australia", "108/158/-45/-6", anisotropy={"CELL_SIZE": 960, "STEP": 320}),
    # Kirby & Swain (2008, §4.1): 110 km on a 20 km plain.
    "synthetic-craton": Recipe("A synthetic craton of 110 km on a plain of 20 km", "",
                               {"K0": 3.081, "METHOD": "likelihood"}),
}


def real_data() -> Data:
    """The grids in TEMAP_DATA if that is set, and otherwise those that Debian ships."""
    if not os.environ.get("TEMAP_DATA"):
        return Data({"TOPOGRAPHY": "/usr/share/ferret-vis/data/etopo5.cdf",
                     "GRAVITY": "/usr/share/proj/egm96_15.gtx", "GRAVITY_KIND": "geoid",
                     "MIN_WAVELENGTH": 115},
                    "ETOPO5 (NOAA 1988) and the EGM96 geoid (Lemoine et al. 1998); "
                    "coastlines from Natural Earth")
    folder = Path(os.environ["TEMAP_DATA"]).resolve()
    topography, gravity = (folder / "global" / f"earth-{name}-10arcmin.nc"
                           for name in ("topography", "gravity"))
    if not topography.exists() or not gravity.exists():
        raise SystemExit(f"TEMAP_DATA is {folder}, but {topography.name} and {gravity.name} are "
                         "not in its folder global. scripts/download-data fetches them.")
    data = Data({"TOPOGRAPHY": str(topography), "GRAVITY": str(gravity), "GRAVITY_KIND": "observed",
                 "GRAVITY_HEIGHT": "10", "MIN_WAVELENGTH": 75},
                "ETOPO1 (Amante & Eakins 2009) and EIGEN-6C4 (Förste et al. 2014), as packaged by "
                "Fatiando a Terra; coastlines from Natural Earth")
    if (provinces := folder / "provinces" / "global_gprv.shp").exists():
        data.provinces = provinces
        data.credit += "; provinces from Hasterok et al. (2022)"
    return data
