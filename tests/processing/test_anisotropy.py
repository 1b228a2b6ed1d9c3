from pathlib import Path

import numpy as np

from tests.support import PLATE, Case, lattice, ogr, rows_of, system, write_raster

QUICK = "anisotropy --null-plates 0"


def apart(first, second):
    return np.abs((np.asarray(first) - second + 90) % 180 - 90)


class Anisotropy(Case):
    def test_orthotropic_plates_are_recovered(self):
        found = []
        for seed in range(1, 9):
            self.plate(f"--te 80,40,40 --periodic --seed {seed}")
            own = self.temap(f"{QUICK} {PLATE} --whole-area --edges periodic --output a.tif")
            found.append([own["median_te_max_km"] / 80, own["median_te_min_km"] / 40,
                          own["weak_azimuth"] / 140])
        # The 7% of the validation, and the scatter of eight plates.
        self.assert_close(np.mean(found, axis=0), 1, 0.1)

    def test_only_the_orthotropic_plate_is_significant(self):
        shares = []
        for te in ("20", "30,12,0"):
            self.plate(f"--te {te} --size 128")
            found = self.raster(f"anisotropy {PLATE} --null-plates 30")
            shares.append(self.report["share_significant"])
            self.assertTrue(np.all(found["te_max_error"] > 0))
        self.assertTrue(shares[0] < 0.3 and shares[1] > 0.7, shares)

    def test_rotating_the_input_rotates_the_axes(self):
        plate = self.plate("--te 30,12,25 --size 120")
        words = f"{QUICK} --cell-size 800 --step 800"
        upright = self.raster(f"{words} {PLATE}")
        for band in ("topography", "bouguer"):
            write_raster(f"{band}.tif", np.rot90(plate[band]), plate.transform, None)
        turned = self.raster(f"{words} --topography topography.tif --topography-kind equivalent "
                             "--gravity bouguer.tif --gravity-kind bouguer --input-crs m")
        self.assertLess(np.median(apart(np.rot90(upright["weak_azimuth"]) - 90,
                                        turned["weak_azimuth"])), 1)

    def test_azimuths_and_bars_are_true_in_any_projection(self):
        # The weak axis is the Mercator grid's y, so it is north everywhere.
        plate = self.plate("--te 45,16,0 --size 300 --rows 200")
        for band in ("topography", "bouguer"):
            write_raster(f"{band}.tif", plate[band], (-3e6, 2e4, 0, 1e7, 0, -2e4), "EPSG:3395")
        words = (f"{QUICK} --topography topography.tif --topography-kind equivalent --axes a.gpkg "
                 "--gravity bouguer.tif --gravity-kind bouguer --cell-size 800 --min-wavelength 40")
        points = lattice(12, 20, 52, 62)
        mercator = self.raster(words.replace("800", "1500")).at(points, "weak_azimuth")
        lambert = self.raster(f"{words} --projection lambert --spacing 12")
        self.assertLess(np.median(apart(mercator, lambert.at(points, "weak_azimuth"))), 5)
        dataset = ogr.Open("a.gpkg")
        for feature in dataset.GetLayer("axes"):
            bar = feature.geometry().Clone()
            bar.TransformTo(system("EPSG:3395"))
            east, north = np.diff(bar.GetGeometryRef(0).GetPoints(), axis=0)[0]
            drawn = np.degrees(np.arctan2(east, north))
            self.assertLess(apart(drawn, feature["weak_azimuth"]), 0.5)

    def test_axes_finds_a_fixed_angle_and_counts_blanks(self):
        generator = np.random.default_rng(1)
        azimuths = generator.uniform(0, 180, (8, 8))
        dataset = write_raster("a.tif", azimuths, (170, 2, 0, 16, 0, -2))
        dataset.GetRasterBand(1).SetDescription("weak_azimuth")
        del dataset
        lines = [f"{15 - 2 * j};{(351 + 2 * i) % 360 - 180};{value - generator.normal(30, 8):.1f}"
                 for (j, i), value in np.ndenumerate(azimuths)]
        Path("s.csv").write_text("lat;lon;azi\n1;171;\n1;171;999\n" + "\n".join(lines))
        found = self.temap("axes --anisotropy a.tif --azimuths s.csv --output d.csv --figure r.png")
        self.assertEqual((found["azimuths_blank"], len(rows_of("d.csv"))), (2, 64))
        self.assertLess(found["rayleigh_p"], 1e-6)
        # 8° over 64 pairs gives ±2°.
        self.assertAlmostEqual(found["mean_difference"], 30, delta=3)
        self.assertAlmostEqual(found["mean_difference_half_interval"], 2, delta=0.6)
