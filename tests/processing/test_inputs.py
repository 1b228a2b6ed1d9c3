"""Every raster input takes every format, a unit and a sign, and is found again after a move."""

import gzip
import shutil
from pathlib import Path

import numpy as np

from tests.support import BUILD, PLATE, Case, box, gdal, rows_of, write_raster, write_shapes

AXIS = np.arange(-40, 1041, 40.0)
WAVE = np.sin(AXIS / 300) * np.cos(AXIS[:, None] / 200)


def table(name, values):
    text = "x_km y_km value\n" + "".join(f"{x} {y} {values[j, i]:.9g}\n"
                                         for j, y in enumerate(AXIS) for i, x in enumerate(AXIS))
    Path(name).write_bytes(gzip.compress(text.encode()) if name.endswith(".gz") else text.encode())


class Inputs(Case):
    def test_the_advice_for_a_crustal_raster_leads_to_the_right_reading(self):
        self.plate("--te 15 --size 48")
        estimate = f"estimate {PLATE} --moho-depth moho.xyz.gz --crust-density rho.xyz"
        table("moho.xyz.gz", 35 + 5 * WAVE)
        table("rho.xyz", 2800 + 50 * WAVE)
        expected = self.raster(estimate).first
        for moho, density, advice in (
                (1000, 1, "--moho-depth-unit m"), (-1, 1, "--moho-depth-sign reverse"),
                (-1000, 1, "--moho-depth-unit m and --moho-depth-sign reverse"),
                (1, 0.001, "--crust-density-unit g/cm3")):
            table("moho.xyz.gz", moho * (35 + 5 * WAVE))
            table("rho.xyz", density * (2800 + 50 * WAVE))
            self.refused(f"give {advice}$", estimate)
            self.assert_close(self.raster(estimate, *advice.replace(" and", "").split()).first,
                              expected, 0.01)

    def test_provinces_take_te_from_a_table_in_metres(self):
        table("te.xyz", 1000 * (20 + AXIS / 100 + 0 * WAVE))
        write_shapes("p.gpkg", [(box(220e3, 620e3, 220e3, 620e3), {"name": "a"})], "EPSG:3395")
        flags = "provinces --te te.xyz --te-crs EPSG:3395 --provinces p.gpkg|layerid=0"
        self.refused("give --te-unit m", flags, output="out.csv")
        self.temap(f"{flags} --te-unit m --output out.csv")
        self.assert_close(float(rows_of("out.csv")[0]["te_mean"]), 24.2, 0.01)

    def test_units_and_masks_that_a_geotiff_states(self):
        cells, heights = (0, 2e4, 0, 0, 0, -2e4), 1000 + 500 * WAVE
        for unit, size in (("US survey foot", 1200 / 3937), ("km", 1000)):
            relief = write_raster("h.tif", heights / size, cells, None)
            relief.GetRasterBand(1).SetUnitType(unit)
            del relief
            self.assert_close(self.raster("topography --topography h.tif --input-crs m").first,
                              heights, 1e-3)
        gravity = write_raster("g.tif", 30 * WAVE.T, cells, None)
        band = gravity.GetRasterBand(1)
        band.SetUnitType("1e-5 m s-2")
        band.CreateMaskBand(0)
        band.GetMaskBand().WriteArray(255 * (WAVE < 0.95))
        del band, gravity
        found = self.raster("bouguer --topography h.tif --gravity g.tif --gravity-kind bouguer "
                            "--input-crs m")["bouguer"]
        self.assert_close(found, np.where(WAVE < 0.95, 30 * WAVE.T, np.nan), 1e-3)

    def test_inputs_of_every_form_are_found_after_a_move_and_checked_whole(self):
        self.plate("--te 15 --size 48")
        Path("old/crust").mkdir(parents=True)
        gdal.Translate("old/both.nc", "plate.tif", bandList=[1, 2], outputSRS="EPSG:3395")
        moho = write_raster("old/moho.tif", np.full((400, 400), 33.0),
                            (-9e4, 3e3, 0, 11e5, 0, -3e3), "EPSG:3395")
        del moho
        Path("old/crust/crust1.bnds").write_text("0 0 0 0 0 0 -10 -20 -35\n" * 64800)
        Path("old/crust/crust1.rho").write_text("1 1 2 2 2 2.7 2.8 2.9 3.3\n" * 64800)
        self.temap('estimate --topography NETCDF:"old/both.nc":Band1 --gravity old/both.nc#Band2 '
                   "--gravity-kind bouguer --moho-depth old/moho.tif#1 "
                   "--crust1 old/crust --output old/te.tif")
        inspect = [BUILD / "bin" / "inspect_result"]
        before = self.call(inspect, "old/te.tif", 4, 4).stdout
        shutil.move("old", "new")
        Path("new/moho.tif.aux.xml").write_text("<PAMDataset/>")
        self.assertEqual(self.call(inspect, "new/te.tif", 4, 4).stdout, before)
        for name, flag in (("new/moho.tif", "moho-depth"), ("new/crust/crust1.rho", "crust1")):
            content = Path(name).read_bytes()
            Path(name).write_bytes(content[:20000] + b"7" + content[20001:])
            self.assertRegex(self.call(inspect, "new/te.tif", 4, 4, status=2).stderr,
                             f"--{flag}, .* has changed")
            Path(name).write_bytes(content)
