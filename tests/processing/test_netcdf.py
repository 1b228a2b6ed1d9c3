"""netCDF as the CF conventions and GMT define it."""

import random
from pathlib import Path

import numpy as np
from scipy.io import netcdf_file

from tests.support import Case, gdal

LON, LAT = np.arange(10, 20.1, 0.5), np.arange(40, 48.1, 0.5)
VALUES = 100 * LON + LAT[:, None]
DEGREES = {"lat": (LAT, {"units": "degrees_north"}), "lon": (LON, {"units": "degrees_east"})}


def write(name, axes, variables):
    """An axis is (coordinates, attributes), and a variable (dimensions, values, attributes)."""
    with netcdf_file(name, "w") as file:
        for axis, (at, _) in axes.items():
            file.createDimension(axis, len(at))
        described = {axis: ((axis,), *rest) for axis, rest in axes.items()}
        for key, (dimensions, values, attributes) in {**described, **variables}.items():
            variable = file.createVariable(key, values.dtype, dimensions)
            variable[...] = values
            for attribute, value in attributes.items():
                setattr(variable, attribute, value)


def plain(values, **attributes):
    write("in.nc", DEGREES, {"z": (("lat", "lon"), values, attributes)})


def random_storage(pick, values):
    """The values as some writer would pack them, with their gaps marked."""
    kind, scale, offset = pick([("f8", 1, 0), ("f4", 1, 0), ("i4", 0.5, 0), ("i2", 0.5, 1500),
                                ("i2", -0.5, 100)])
    number = np.dtype(kind).type
    attributes = {"scale_factor": float(scale), "add_offset": float(offset)} if scale != 1 else {}
    marks = [(-9000, {"_FillValue": number(-9000)}), (-9000, {"missing_value": number(-9000)}),
             (-9001, {"_FillValue": number(-9000), "missing_value": np.array([7000, -9001], kind)}),
             (8000, {"valid_range": np.array([-5000, 5000], kind)}),
             (-8000, {"valid_min": number(-5000)}), (8000, {"valid_max": number(5000)}),
             ({"i2": -32767, "i4": -2147483647}.get(kind, 9.969209968386869e36), {})]
    mark, marking = pick(marks + [(np.nan, {})] * kind.startswith("f"))
    stored = np.where(np.isnan(values), mark, (values - offset) / scale)
    return stored.astype(kind), {**attributes, **marking}


def random_axes(pick):
    """Names and attributes by which CF tells longitude from latitude."""
    return pick([
        (("lon", {}), ("lat", {})),
        (("Longitude", {"units": "degrees"}), ("Latitude", {"units": "degrees"})),
        (("a", {"units": "degree_E"}), ("b", {"units": "degreesN"})),
        (("y", {"units": "degrees_east"}), ("x", {"units": "degrees_north"})),
        (("j", {"standard_name": "longitude"}), ("i", {"standard_name": "latitude"})),
        (("p", {"axis": "X", "units": "degrees"}), ("q", {"axis": "Y", "units": "degrees"})),
        (("lon", {"actual_range": np.array([30.0, 40.0])}), ("lat", {}))])


class Netcdf(Case):
    def check(self, flags="", expected=VALUES, corner=(10, 48), step=0.5):
        grid = self.raster(f"import --input in.nc {flags}")
        self.assert_close(grid.first[::-1], expected, 1e-3)
        west, dx, _, north, _, dy = grid.transform
        self.assert_close([west + dx / 2, north + dy / 2, dx, -dy], [*corner, step, step], 1e-5)
        return grid

    def test_any_legal_layout_gives_the_same_field(self):
        chance = random.Random(1)
        pick = chance.choice
        for _ in range(30):
            expected = VALUES.copy()
            expected[chance.randrange(17), chance.randrange(21)] = np.nan
            (x, about_x), (y, about_y) = random_axes(pick)
            across, up = pick([1, -1]), pick([1, -1])
            turn, kind = pick([0, 360]), pick(["f4", "f8"])
            axes = {y: (LAT[::up].astype(kind), about_y),
                    x: ((LON - turn)[::across].astype(kind), about_x)}
            extras = chance.sample(["time", "level"], pick([0, 1, 2]))
            axes.update({extra: (np.zeros(1), {}) for extra in extras})
            stored, attributes = random_storage(pick, expected[::up, ::across])
            order = chance.sample(range(len(axes)), len(axes))
            dimensions = tuple(list(axes)[n] for n in order)
            stored = stored.reshape(stored.shape + (1,) * len(extras)).transpose(order)
            variables = {"bed": (dimensions, stored, {**attributes, "standard_name": "altitude"})}
            band = pick(["", "bed", "altitude"])
            if band:
                variables = {"mask": (dimensions, np.ones(stored.shape, "i1"), {}), **variables}
            with self.subTest(axes=axes, dimensions=dimensions, attributes=attributes, band=band):
                write("in.nc", axes, variables)
                self.check(band and f"--input-band {band}", expected, (10 - turn, 48))

    def test_bytes_are_signed_unless_they_say_otherwise(self):
        stored = (np.arange(17 * 21).reshape(17, 21) % 201 - 100).astype("i1")
        plain(stored, scale_factor=30.0)
        self.check(expected=30.0 * stored)
        plain(stored, _Unsigned="true")
        self.check(expected=stored.view("u1"))

    def test_depths_become_heights(self):
        flags = "topography --topography in.nc --spacing 40"
        plain(-VALUES)
        heights = self.raster(flags).first
        self.assertLess(np.nanmax(heights), -600)
        for attributes in ({"positive": "down"}, {"standard_name": "sea_floor_depth_below_geoid"}):
            plain(VALUES, **attributes)
            self.assert_close(self.raster(flags).first, heights, 1e-3)
        self.raster("import --input in.nc", output="depths.tif")
        self.assert_close(self.raster(flags.replace("in.nc", "depths.tif")).first, heights, 1e-3)
        for attributes in ({"long_name": "water depth"}, {"units": "meters below sea level"}):
            plain(VALUES, **attributes)
            self.refused("--topography-sign reverse", flags)
        self.assert_close(self.raster(f"{flags} --topography-sign reverse").first, heights, 1e-3)

    def test_axes_of_a_plane_have_their_unit_and_their_role(self):
        write("in.nc", {"a": (50 * LON, {"axis": "X", "units": "kilometer"}),
                        "b": (50 * LAT, {"axis": "Y", "units": "kilometer"})},
              {"z": (("a", "b"), VALUES.T, {})})
        self.check("--input-crs EPSG:32633", corner=(500e3, 2400e3), step=25e3)
        self.refused("are lengths", "import --input in.nc --input-crs EPSG:4326")

    def test_variables_and_layers_are_chosen_and_never_guessed(self):
        write("in.nc", {**DEGREES, "time": (np.arange(2.0), {})},
              {"age": (("time", "lat", "lon"), np.array([-VALUES, VALUES]), {}),
               "bed": (("lat", "lon"), VALUES, {"long_name": "elevation (ft)"})})
        self.refused("1 bed, 2 age.*--input-band", "import --input in.nc")
        self.refused("2 along time", "import --input in.nc --input-band age")
        self.check("--input-band age:2")
        self.assertEqual(self.check("--input-band bed").units, {"bed": "ft"})
        self.assert_close(self.raster('import --input NETCDF:"in.nc":bed').first[::-1], VALUES)
        self.assertRegex(self.temap("topography --topography in.nc --output t.tif")["notes"],
                         "band 'bed'")

    def test_a_file_that_is_cut_short_is_refused(self):
        plain(VALUES)
        Path("in.nc").write_bytes(Path("in.nc").read_bytes()[:-8])
        self.refused("cut short", "import --input in.nc")

    def test_layouts_that_gmt_writes(self):
        for form in ("cf", "nd"):
            self.call("gmt grdmath -R10/20/40/48 -I0.5 X 100 MUL Y ADD =".split(), f"in.nc={form}")
            self.check("--input-crs EPSG:4326")
        y = np.arange(-57.75, -26, 0.5)
        latitudes = np.degrees(np.arctan(np.sinh(np.radians(y))))
        write("in.nc", {
            "y": (y, {"long_name": "Spherical Mercator projected Latitude, -Jm1, length from 0"}),
            "x": (LON, {"long_name": "Spherical Mercator projected Longitude, -Jm1, length from 0"})
        }, {"z": (("y", "x"), latitudes[:, None] + 0 * LON, {})})
        for flags in ("", "--input-crs EPSG:4326"):
            grid = self.raster(f"import --input in.nc {flags}")
            self.assert_close(grid.first, grid.nodes()[1], 1e-3)

    def test_netcdf_4_with_a_grid_mapping(self):
        source = gdal.GetDriverByName("MEM").Create("", 21, 17, 2, gdal.GDT_Float32)
        source.SetGeoTransform((-500, 1000, 0, 16500, 0, -1000))
        source.SetProjection("EPSG:3031")
        source.GetRasterBand(2).WriteArray(VALUES[::-1])
        gdal.Translate("in.nc", source, creationOptions=["FORMAT=NC4", "COMPRESS=DEFLATE"])
        grid = self.check("--input-band Band2", corner=(0, 16000), step=1000)
        self.assertEqual(grid.crs.GetAuthorityCode(None), "3031")
