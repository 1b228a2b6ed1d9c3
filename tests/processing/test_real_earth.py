"""The faults of real data, each on a plate of known Te and then on the Earth."""

import shutil

import numpy as np

from tests.support import (BUILD, DATA, EIGEN, PLATE, Case, Raster, lattice, needs_data, rows_of,
                           write_raster)
from validation.plates import SUBMERGED, filtered, halves, joined, share_of_steps, with_margin

METHODS = ("bcd", "likelihood", "fqu")
QUICK = "--step 160 --limits chi-squared"
PAIR = "--topography h.tif --gravity g.tif --input-crs m --reduction-density 2800"
FREE_AIR = f"{PAIR} --topography-kind equivalent --gravity-kind free-air"
TWO_MINIMA, POOR_FIT, MANTLE_SUPPORT, NEAR_TRENCH = 256, 512, 2048, 4096


def write_pair(plate, topography, gravity):
    write_raster("h.tif", topography, plate.transform, None)
    write_raster("g.tif", gravity, plate.transform, None)


class ShortWavelengths(Case):
    def smooth_the_west(self):
        """Its gravity fades out from 190 to 125 km, as a tapered harmonic model's does."""
        plate = self.plate("--te 40 --size 192")
        smooth = filtered(plate["free_air"], lambda length: np.clip(3 - 375 / length, 0, 1))
        write_pair(plate, plate.first, joined(smooth, plate["free_air"], 2))

    def test_half_smoothed_plate_reads_as_the_clean_one_in_both_halves(self):
        self.smooth_the_west()
        for flags in (*(f"--method {name} {QUICK}" for name in METHODS),
                      "--estimator multitaper --step 960 --limits chi-squared",
                      f"--k0 3.081 {QUICK}"):
            clean = self.raster(f"estimate {PLATE} {flags}")
            te = self.raster(f"estimate {FREE_AIR} {flags}")
            self.assert_close(np.divide(halves(te["te"]), halves(clean["te"])), 1, 0.08)
            self.assertTrue(np.all(np.abs(te["shortest_wavelength"][:, 0] - 190) < 40), flags)
            self.assert_close(te["shortest_wavelength"][:, -1], clean["shortest_wavelength"][0, 0])
        self.assertRegex(self.report["notes"], "shortest wavelength .* from 40 to")
        trusting = self.raster(f"estimate {FREE_AIR} {QUICK} --short-wavelengths trust")
        self.assertLess(halves(trusting["te"])[0], 20)
        floored = self.raster(f"estimate {FREE_AIR} {QUICK} --min-wavelength 100")
        self.assertEqual(floored["shortest_wavelength"].min(), 100)

    def test_spectra_the_inspector_and_anisotropy_fit_the_same_band(self):
        self.smooth_the_west()
        te = self.raster(f"estimate {FREE_AIR} {QUICK}")
        found = self.temap(f"spectra {FREE_AIR} {QUICK} --points 880000/2000000 --output s.csv")
        self.assert_close([found["te_km"], found["shortest_wavelength_km"]],
                          [te["te"][11, 5], te["shortest_wavelength"][11, 5]], 0.05)
        fitted = [float(row["wavelength_km"]) for row in rows_of("s.csv") if row["fitted"] == "1"]
        self.assertTrue(1 < min(fitted) / found["shortest_wavelength_km"] < 1.2)
        inspected = self.call([BUILD / "bin/inspect_result", "out.tif", 880e3, 2000e3]).stdout
        self.assertAlmostEqual(float(inspected.split()[0]), te["te"][11, 5], delta=0.05)
        axes = self.raster(f"anisotropy {FREE_AIR} --null-plates 1 --step 640")
        self.assert_close(halves(np.sqrt(axes["te_max"] * axes["te_min"])), 40, 6)
        self.assertGreater(axes["shortest_wavelength"][:, 0].min(), 150)

    def test_clean_plates_lose_nothing(self):
        for flags in ("--te 2", "--te 10 --load-ratio 3", "--te 15 --spacing 100", "--te 120"):
            self.plate(f"{flags} --size 96")
            words = f"estimate {PLATE} --limits chi-squared"
            new = self.raster(f"{words} --best-fit minimum")
            old = self.raster(f"{words} --short-wavelengths trust --minima lowest "
                              "--setting continental")
            self.assert_close(new["shortest_wavelength"], 2 * new.transform[1] / 1e3, 1e-3)
            self.assertLess(np.quantile(np.abs(new["te"] / old["te"] - 1), 0.95), 0.02, flags)
            self.assert_close(np.median(self.raster(words)["te"] / old["te"]), 1, 0.02)

    def test_a_transition_that_the_gravity_lacks_leaves_the_lower_limit_open(self):
        plate = self.plate("--te 10 --size 128")
        write_pair(plate, plate.first, filtered(plate["free_air"], lambda length: length > 300))
        te = self.raster(f"estimate {FREE_AIR} --step 160")
        self.assertGreater(np.mean(te["te_lower"] < 10), 0.9)


class TwoMinima(Case):
    def test_coherence_short_of_the_rollover_does_not_weaken_the_plate(self):
        plate = self.plate("--te 80 --size 128")
        mirror = filtered(plate.first, lambda length: -0.06 * np.exp(-(length / 80) ** 4))
        write_pair(plate, plate.first, plate["free_air"] + mirror)
        words = f"estimate {FREE_AIR} {QUICK} --short-wavelengths trust"
        self.assertGreater(np.mean(self.raster(f"{words} --minima lowest")["te"] < 20), 0.2)
        clean = self.raster(f"estimate {PLATE} {QUICK} --best-fit minimum")["te"]
        best = self.raster(f"{words} --best-fit minimum")["te"]
        self.assertLess(np.quantile(np.abs(best / clean - 1), 0.95), 0.05)
        centre = self.raster(words)["te"]
        self.assertGreater(centre.min(), 20)
        self.assert_close(np.median(centre / clean), 1, 0.05)

    def write_two_plates_in_one(self):
        """Its short waves are those of a weak plate, and its long ones those of a strong one."""
        weak, strong = (self.plate(f"--te {te} --size 160") for te in (25, 120))
        write_pair(weak, *(filtered(weak[band] - strong[band], lambda length: length < 560)
                           + strong[band] for band in ("topography", "free_air")))

    def test_the_centre_of_the_fit_does_not_jump_between_them(self):
        self.write_two_plates_in_one()
        te = self.raster(f"estimate {FREE_AIR}")
        jumping = self.raster(f"estimate {FREE_AIR} --best-fit minimum")
        self.assertLess(share_of_steps(te["te"]), share_of_steps(jumping["te"]) / 5)
        self.assertTrue(np.all((te["te_lower"] <= te["te"]) & (te["te"] <= te["te_upper"])))

    def test_alternative_is_the_other_minimum_of_the_misfit_curve(self):
        self.write_two_plates_in_one()
        te = self.raster(f"estimate {FREE_AIR} --step 160 --best-fit minimum")
        flagged = te["flags"].astype(int) & TWO_MINIMA > 0
        self.assertGreater(flagged.mean(), 0.1)
        self.assert_close(flagged, np.isfinite(te["te_alternative"]))
        self.assertTrue(np.all(((te["te_lower"] <= te["te_alternative"])
                                & (te["te_alternative"] <= te["te_upper"]))[flagged]))
        row, column = np.argwhere(flagged)[flagged.sum() // 2]
        self.temap(f"spectra {FREE_AIR} --step 160 --best-fit minimum --output s.gpkg "
                   "--figure s.svg --points "
                   f"{160e3 * (column + 0.5)}/{3200e3 - 160e3 * (row + 0.5)}")
        trial, misfit = np.transpose([(own["te"], own["misfit"])
                                      for own in rows_of("s.gpkg", "misfit")])
        minima = trial[1:-1][(misfit[1:-1] < misfit[:-2]) & (misfit[1:-1] < misfit[2:])]
        # The curve is sampled 9% apart.
        for band in ("te", "te_alternative"):
            self.assertLess(np.abs(np.log(minima / te[band][row, column])).min(), 0.09)
        old = self.raster(f"estimate {FREE_AIR} {QUICK} --minima lowest")
        self.assertFalse(np.any(old["flags"].astype(int) & TWO_MINIMA))
        self.assertTrue(np.isnan(old["te_alternative"]).all())


class LandAndSea(Case):
    def test_oceanic_plates_read_as_by_the_marine_equations(self):
        for te in (8, 25):
            plate = self.plate(f"--te {te} --size 128 {SUBMERGED}")
            write_pair(plate, plate.first - 4500, plate["bouguer"] + 330)
            for method in METHODS:
                words = f"estimate {PAIR} --gravity-kind bouguer --method {method} {QUICK}"
                marine, found = self.raster(f"{words} --marine"), self.raster(words)
                self.assertAlmostEqual(np.median(found["te"]) / te, 1, delta=0.15)
                self.assertAlmostEqual(np.median(found["te"] / marine["te"]), 1, delta=0.03)
                self.assert_close(found["shortest_wavelength"], 40, 1e-3)
        self.assertGreater(np.median(self.raster(f"{words} --setting continental")["te"]), 50)

    def test_each_half_of_a_margin_reads_its_plate(self):
        sea, land = (self.plate(f"--te 25 --size 256 --rows 128 {flags}")
                     for flags in (SUBMERGED, "--load-amplitude 300"))
        write_pair(sea, *with_margin((sea.first, sea["bouguer"]), (land.first, land["bouguer"])))
        for method in METHODS:
            te = self.raster(f"estimate {PAIR} --gravity-kind bouguer --method {method} {QUICK}")
            self.assert_close(np.divide(halves(te["te"]), 25), 1, 0.15)
        self.assertRegex(self.report["notes"], "relief, from 1[0-2] to 35 km")

    def test_a_plateau_gets_its_root_and_a_plain_stays_at_35_km(self):
        plate = self.plate("--te 25 --size 96 --load-amplitude 100 --periodic")
        words = f"estimate {PAIR} --gravity-kind bouguer --method likelihood {QUICK}"
        # Airy's root under 5 km is 5 × 2800 / 500 km.
        for height, moho, tolerance in ((5000, 63, 0.01), (500, 35, 0)):
            write_pair(plate, plate.first + height, plate["bouguer"])
            ratio = self.raster(words)["te"] / self.raster(f"{words} --moho-depth {moho}")["te"]
            self.assert_close(np.median(ratio), 1, tolerance)

    def test_a_given_crust_is_kept_under_deep_water(self):
        plate = self.plate(f"--te 8 --size 64 {SUBMERGED}")
        write_pair(plate, plate.first - 4500, plate["bouguer"])
        words = f"estimate {PAIR} --gravity-kind bouguer {QUICK}"
        self.raster(f"{words} --moho-depth 4")
        self.assertNotIn("No Moho", self.report["notes"])
        self.raster(f"{words} --layer-depths 15 --layer-densities 2700")
        self.assertIn("from 15 to 15 km", self.report["notes"])


class Nonsense(Case):
    def test_one_field_as_both_inputs_is_refused(self):
        plate = self.plate()
        write_pair(plate, plate.first, plate.first / 10 + 5)
        shutil.copy("h.tif", "copy.tif")
        flags = "--input-crs m --gravity-kind"
        self.refused("same band", f"estimate {PLATE} --gravity-band 1 {flags} bouguer")
        self.refused("same band", f"bouguer --topography h.tif --gravity ./h.tif {flags} free-air")
        for algorithm in ("estimate", "anisotropy"):
            self.refused("same data", f"{algorithm} {PAIR} --gravity-kind free-air")
        self.refused("same data", f"estimate --topography h.tif --gravity copy.tif {flags} geoid")

    def test_gravity_with_no_signal_is_refused(self):
        plate = self.plate()
        write_pair(plate, plate.first, np.random.default_rng(1).normal(0, 0.1, plate.first.shape))
        self.refused("holds no wavelength under", f"estimate {FREE_AIR}")


@needs_data
class TheEarth(Case):
    def test_plateflex_north_america_has_a_whole_shield(self):
        path = DATA / "earth/plateflex-north-america.tif"
        te = self.raster("estimate --gravity-kind bouguer --limits chi-squared --topography", path,
                         "--gravity", path)["te"]
        self.assertTrue(35 < np.median(te[Raster(path).first > 0]) < 55)
        self.assertLess(np.mean(te[70:170, 160:240] < 20), 0.02)

    def test_east_antarctica_is_strong(self):
        te = self.raster("estimate --region -180/180/-90/-63 --spacing 30", *EIGEN, "--ice",
                         DATA / "earth/bedmachine_antarctica_10km.tif")
        points = lattice(30, 125, -84, -72)
        self.assertTrue(40 < np.median(te.at(points)) < 70)
        self.assertTrue(160 < np.median(te.at(points, "shortest_wavelength")) < 300)
        self.assertNotIn("ice sheet", self.report["notes"])

    def test_tibet_reads_alike_from_the_geoid_and_the_gravity(self):
        words, points = f"estimate --region 65/115/18/48 {QUICK}", lattice(80, 100, 30, 37)
        geoid = self.raster(words, *EIGEN[:3], DATA / "global/earth-geoid-10arcmin.nc",
                            "--gravity-kind", "geoid").at(points)
        gravity = self.raster(words, *EIGEN).at(points)
        self.assertAlmostEqual(np.median(geoid) / np.median(gravity), 1, delta=0.07)

    def test_the_sahara_has_no_cliff(self):
        words, line = "estimate --region -20/55/-38/38 --step 20", [
            (x, 18) for x in np.arange(7, 13, 0.1)]
        greatest = [np.abs(np.diff(np.log(self.raster(f"{words} {flags}", *EIGEN).at(line)))).max()
                    for flags in ("", "--best-fit minimum")]
        self.assertLess(greatest[0], np.log(1.25))
        self.assertGreater(greatest[1], np.log(2))

    def test_india_has_few_steps_and_the_inspector_agrees(self):
        te = self.raster("estimate --region 55/105/-5/45 --spacing 20", *EIGEN)
        self.assertLessEqual(share_of_steps(te["te"]), 0.002)
        self.assertTrue(np.all((te["te_lower"] <= te["te"]) & (te["te"] <= te["te_upper"])))
        line = [(73, y) for y in np.arange(22, 24, 0.2)]
        found = self.call([BUILD / "bin/inspect_result", "out.tif", *np.ravel(line)]).stdout
        self.assert_close(np.loadtxt(found.splitlines())[:, 0] / te.at(line), 1, 0.005)

    def test_anatolia_is_flagged_where_the_model_fails(self):
        te = self.raster("estimate --region 10/55/22/52 --step 40", *EIGEN)
        menderes, east, crete = te.at([(28.3, 38.2), (41, 39.5), (25, 35)], "flags").astype(int)
        self.assertTrue(menderes & POOR_FIT and east & MANTLE_SUPPORT and crete & NEAR_TRENCH)

    def test_mangaia_is_at_most_by_each_method(self):
        # Calmant et al. (1990) give 7 km.
        for method in ("bcd", "likelihood", "posterior"):
            te = self.raster(f"estimate --region -172/-144/-35/-9 --step 60 --method {method}",
                             *EIGEN)
            self.assertLess(te.at([(-157.9, -21.9)], "te_lower")[0], 7, method)
