"""What each sample maps, from which data, and with which settings."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Optional, Union

Settings = dict[str, object]


@dataclass
class Data:
    inputs: Settings
    credit: str
    # A file, or a name from the catalogue.
    provinces: Union[Path, str, None] = None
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
    # If so, the region is the area of a study, and Temap adds the margin.
    is_a_study: bool = False


RECIPES = {
    # Kirby & Swain (2009): the squared real coherency, with noisy areas marked.
    "north-america": Recipe("North America", "-125/-68/28/64", is_a_study=True),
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


NAMED = Data({"TOPOGRAPHY": "etopo1", "GRAVITY": "eigen-6c4"},
             "ETOPO1 (Amante & Eakins 2009) and EIGEN-6C4 (Förste et al. 2014), as packaged by "
             "Fatiando a Terra; coastlines from Natural Earth")
DEBIAN = Data({"TOPOGRAPHY": "/usr/share/ferret-vis/data/etopo5.cdf",
               "GRAVITY": "/usr/share/proj/egm96_15.gtx", "GRAVITY_KIND": "geoid",
               "MIN_WAVELENGTH": 115},
              "ETOPO5 (NOAA 1988) and the EGM96 geoid (Lemoine et al. 1998); "
              "coastlines from Natural Earth")


def real_data(missing: list[str]) -> Data:
    """The catalogue's data, unless they are among the missing. A sample downloads nothing."""
    data = NAMED
    if any(name in missing for name in NAMED.inputs.values()):
        data = DEBIAN
        print("ETOPO1 and EIGEN-6C4 are not on this computer, so this sample uses the older grids "
              "that Debian ships.\nFor the better grids and the provinces, run: "
              "build/bin/temap data --fetch all")
    if "hasterok2022" in missing:
        return data
    return Data(data.inputs, data.credit + "; provinces from Hasterok et al. (2022)",
                "hasterok2022")
