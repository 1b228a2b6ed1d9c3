"""Tables, and the formats that keep a header and its values as text."""

import bz2
import gzip
import lzma
import random
import zipfile
from pathlib import Path

import numpy as np

from tests.support import Case

X, Y = np.arange(400e3, 460.1e3, 10e3), np.arange(5000e3, 5020.1e3, 5e3)
VALUES = np.round(300 * np.sin(X / 40e3) + 200 * np.cos(Y[:, None] / 30e3))
UTM = "--input-crs EPSG:32633"
NODES = [(x, y, VALUES[j, i]) for j, y in enumerate(Y) for i, x in enumerate(X)]


def lines(values, form="{:g}"):
    return "".join(" ".join(map(form.format, row)) + "\n" for row in values)


def gxf(values, along=10e3, between=5e3, more=""):
    return (f"#POINTS\n{values.shape[1]}\n#ROWS\n{values.shape[0]}\n#PTSEPARATION\n{along}\n"
            f"#RWSEPARATION\n{between}\n#XORIGIN\n400000\n#YORIGIN\n5000000\n{more}#GRID\n"
            + lines(values))


def with_gaps(*places):
    values = VALUES.copy()
    for place in places:
        values[place] = np.nan
    return values


class TextFormats(Case):
    def check(self, content, name="in.txt", flags=UTM, expected=VALUES):
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
        grid = self.raster(f"import --input {name} {flags}")
        self.assert_close(grid.first[::-1], expected, 1e-4)
        self.assert_close(grid.transform, (395e3, 10e3, 0, 5022.5e3, 0, -5e3), 1e-3)
        return grid

    def test_any_legal_table_gives_the_same_field(self):
        chance = random.Random(1)
        pick = chance.choice
        for _ in range(30):
            east, north, unit = pick([
                ("x", "y", 1), ("Easting", "Northing", 1), ("UTM_E", "UTM_N", 1), ("E", "N", 1),
                ("x_km", "y_km", 1e3), ("East(km)", "North(km)", 1e3), ("x[ft]", "y[ft]", 0.3048),
                ("POINT_X", "POINT_Y", 1)])
            separator, mark = pick([(",", "."), (";", ","), (";", "."), ("\t", "."), ("  ", ".")])
            order = chance.sample(range(3), 3)
            gap, blank = chance.randrange(8, 13), pick(["NaN", "NA", "*", None])
            rows = [[f"{x / unit:.6f}", f"{y / unit:.6f}", blank if n == gap else f"{z:.2f}"]
                    for n, (x, y, z) in enumerate(NODES) if n != gap or blank]
            rows = [[east, north, "z"]] + chance.sample(rows, len(rows))
            quote = pick(["{}", '"{}"'])
            text = pick(["", "# A survey\n", "A survey\n\n"]) + pick(["", "# "]) + "".join(
                separator.join(quote.format(row[n]) for n in order).replace(".", mark) + "\n"
                for row in rows)
            content = text.replace("\n", pick(["\n", "\r\n"])).encode(
                pick(["utf-8", "utf-8-sig", "utf-16"]))
            pack, ending = pick([(bytes, ""), (gzip.compress, ".gz"), (bz2.compress, ".bz2"),
                                 (lzma.compress, ".xz")])
            with self.subTest(text[:150], ending=ending):
                self.check(pack(content), "in.txt" + ending,
                           expected=with_gaps(divmod(gap, len(X))))
                self.assertNotRegex(self.report["notes"], "header")

    def test_an_unknown_header_warns_until_the_columns_are_given(self):
        self.check("rechts hoch wert\n" + lines(NODES, "{:.0f}"))
        self.assertRegex(self.report["notes"], "warning: .*rechts hoch wert.*--input-columns")
        for columns in ("rechts,hoch,wert", "4,3,1"):
            rows = lines([(z, 7, y, x) for x, y, z in NODES], "{:.0f}")
            self.check("wert nr hoch rechts\n" + rows, flags=f"{UTM} --input-columns {columns}")
            self.assertNotRegex(self.report["notes"], "warning")
        self.refused("wert, nr, hoch, rechts", f"import --input in.txt {UTM} --input-columns a,b")

    def test_units_of_the_axes_count_however_they_are_written(self):
        rows = lines([(x / 1e3, y / 1e3, z) for x, y, z in NODES]).replace(" ", ",")
        for header in ("x,y,z\nkm,km,-\n", "x (km),y (km),z\nkm,km,-\n", "x（km）,y（km）,z\n"):
            self.check(header + rows)
        self.check(("x_km,y_km,z\n" + rows * 40).replace("\n", "\r"))
        Path("in.txt").write_text("x (miles),y (miles),z\n" + rows)
        self.assertRegex(self.temap(f"import --input in.txt {UTM} --output out.tif")["notes"],
                         "warning: .*miles.* no unit")

    def test_the_crs_chooses_between_two_pairs_of_coordinates(self):
        self.check("lon lat x y ElevFt\n" + lines([(14, 45, *node) for node in NODES], "{:.0f}"),
                   flags=f"{UTM} --input-band ElevFt")
        self.assertEqual(self.report["unit"], "ft")
        Path("in.txt").write_text("# Columns: lon, lat, z\n" + lines(NODES))
        self.refused("has longitudes and latitudes", f"import --input in.txt {UTM}")

    def test_a_gxfs_false_origin_is_in_metres_whatever_its_unit(self):
        Path("in.gxf").write_text(gxf(VALUES, 10, 5, (
            '#UNIT_LENGTH\n"km",1000\n#MAP_PROJECTION\n"WGS 84 / UTM zone 33N"\n'
            '"WGS 84",6378137,0.0818191908426215,0\n"Transverse Mercator",0,15,0.9996,500000,0\n'
        )).replace("400000", "500").replace("5000000", "0"))
        lon, lat = self.raster("import --input in.gxf").nodes()
        self.assert_close([lon[-1, 0], lat[-1, 0]], [15, 0], 1e-6)

    def test_no_row_is_dropped_uncounted(self):
        rows = [f"{x:.0f} {y:.0f} {z}\n" for x, y, z in NODES]
        self.check("x y z\n" + "".join(rows[:8]) + "# " + "".join(rows[8:]),
                   expected=with_gaps((1, 1)))
        self.assertRegex(self.report["notes"], "warning: 1 lines")
        self.check("site x y z\n" + "".join(f"#{n} {row}" if n % 2 else f"s{n} {row}"
                                            for n, row in enumerate(rows)),
                   flags=f"{UTM} --input-band z")

    def test_geosoft_lines(self):
        self.check("/ X Y Z\n" + "".join(
            f"Line {n}\n" * (n % 7 == 0) + f"{x:.0f} {y:.0f} {'*' if n == 9 else z}\n"
            for n, (x, y, z) in enumerate(NODES)), "in.xyz", expected=with_gaps((1, 2)))

    def test_esri_grass_and_surfer_mark_their_gaps(self):
        holed = with_gaps((4, 0), (2, 3))
        body = lines(holed[::-1])
        for header in ("ncols 7\nnrows 5\nxllcorner 395000\nyllcorner 4997500\ndx 10000\ndy 5000\n",
                       "NCOLS 7\nNROWS 5\nXLLCENTER 400000\nYLLCENTER 5e6\nDX 10000\nDY 5000\n"):
            self.check(header + body, "in.asc", expected=holed)
        self.check(header + body.replace("nan", "-9999"), "in.asc", expected=holed)
        self.check("north: 5022500\nsouth: 4997500\neast: 465000\nwest: 395000\nrows: 5\ncols: 7\n"
                   "multiplier: 2\n" + body.replace("nan", "*"), "in.asc", expected=2 * holed)
        self.check("DSAA\n7 5\n400000 460000\n5000000 5020000\n-500 500\n"
                   + lines(holed).replace("nan", "1.701410009187828e+038"), "in.grd",
                   expected=holed)
        Path("in.asc").write_text(header + body[:-30])
        self.refused("values", f"import --input in.asc {UTM}")

    def test_gxf_in_every_sense(self):
        for sense, values in {1: VALUES, -1: VALUES.T, 2: VALUES[::-1].T, -2: VALUES[::-1],
                              3: VALUES[::-1, ::-1], -3: VALUES[::-1, ::-1].T,
                              4: VALUES[:, ::-1].T, -4: VALUES[:, ::-1]}.items():
            with self.subTest(sense):
                steps = (10e3, 5e3) if values.shape == VALUES.shape else (5e3, 10e3)
                self.check(gxf(values, *steps, f"#SENSE\n{sense}\n"), "in.gxf")
        grid = self.check(gxf(VALUES, more='#TITLE\n"1 2 3"\n#TRANSFORM\n0.5,10,"mGal"\n'
                              f'#DUMMY\n"{VALUES[1, 1]:g}"\n'), "in.gxf",
                          expected=with_gaps(VALUES == VALUES[1, 1]) / 2 + 10)
        self.assertEqual(list(grid.units.values()), ["mGal"])

    def test_gxf_turns_anticlockwise_about_its_origin(self):
        along = np.tile(np.arange(30.0), (20, 1))
        Path("in.gxf").write_text(gxf(along, 1000, 1000, "#ROTATION\n30\n"))
        grid = self.raster(f"import --input in.gxf {UTM}")
        rows, columns = np.indices(grid.first.shape) + 0.5
        west, dx, _, north, _, dy = grid.transform
        x, y = (west + dx * columns - 400e3) / 1e3, (north + dy * rows - 5000e3) / 1e3
        u, v = x * np.sqrt(0.75) + y / 2, y * np.sqrt(0.75) - x / 2
        inner = (u > 4) & (u < 25) & (v > 4) & (v < 15)
        self.assert_close(grid.first[inner], u[inner], 0.03)

    def test_isg_by_cells_and_by_nodes(self):
        for version, beyond in (("1.0", 0.125), ("2.0", 0)):
            Path("g.isg").write_text(
                f"begin_of_head ===\nunits : meters\nlat min = {40 - beyond}\n"
                f"lat max = {41 + beyond}\nlon min = {7 - beyond}\nlon max = {8.5 + beyond}\n"
                "delta lat = 0.25\ndelta lon = 0.25\nnrows = 5\nncols = 7\nnodata = -9999.0\n"
                f"ISG format = {version}\nend_of_head ===\n"
                + lines(with_gaps((0, 0))[::-1]).replace("nan", "-9999"))
            self.assert_close(self.raster("import --input g.isg").first[::-1], with_gaps((0, 0)))
            self.assertEqual(self.report["nodes"], "7/8.5/40/41")

    def test_an_archive_must_hold_one_whole_grid(self):
        for count in (1, 2):
            with zipfile.ZipFile("in.zip", "w") as archive:
                archive.writestr("README.md", "About the survey.")
                for n in range(count):
                    archive.writestr(f"survey/{n}.gxf", gxf(VALUES))
            if count == 1:
                self.check(Path("in.zip").read_bytes(), "in.zip")
        self.refused("0.gxf.*1.gxf", f"import --input in.zip {UTM}")
        Path("in.gxf.gz").write_bytes(gzip.compress(gxf(VALUES).encode())[:-20])
        self.refused("'in.gxf.gz' is damaged", f"import --input in.gxf.gz {UTM}")
