import struct
import zlib
from pathlib import Path

import numpy as np
from scipy.io import netcdf_file

from tests.support import DATA, Case, gdal, needs_data, write_raster

LON, LAT = np.arange(174, 186.1, 1.5), np.arange(-4, 0.1, 2 / 3)
VALUES = np.round(100 * np.sin(LON / 3) + 40 * LAT[:, None] ** 2) / 4
ROWS = [(x, y, VALUES[j, i]) for j, y in enumerate(LAT) for i, x in enumerate(LON)]


def table(form, rows=ROWS):
    return "".join(form.format(x=x, y=y, z=z, signed=(x + 180) % 360 - 180) for x, y, z in rows)


def netcdf(name, lon=LON, lat=LAT, values=VALUES, kind="f8", swapped=False, **attributes):
    with netcdf_file(name, "w") as file:
        for axis, at in (("lon", lon), ("lat", lat)):
            file.createDimension(axis, len(at))
            file.createVariable(axis, "f4", (axis,))[:] = at
        z = file.createVariable("z", kind, ("lon", "lat") if swapped else ("lat", "lon"))
        z[:] = values.T if swapped else values
        for key, value in attributes.items():
            setattr(z, key, value)


def geosoft(size, sign, body, columns=len(LON), order=1, base=0, factor=1):
    counts, steps = (columns, len(LAT))[::order], (1.5, 2 / 3)[::order]
    return struct.pack("<5i7d", size, sign, *counts, order, *steps, 174, -4, 0, base,
                       factor).ljust(512, b"\0") + body


class Formats(Case):
    def check(self, name, flags="", expected=VALUES):
        with self.subTest(name):
            grid = self.raster(f"import --input {name} {flags}")
            self.assert_close(grid.first[::-1], expected, 1e-4)
            west, dx, _, north, _, dy = grid.transform
            self.assert_close([(west + dx / 2) % 360, dx, north + dy / 2, dy],
                              [174, 1.5, 0, -2 / 3], 0.004)
            return grid

    def test_text_tables_as_people_save_them(self):
        german = "Länge und Breite\r\nLat (°);Lon (°);Höhe [m]\r\n" + table(
            "{y:.2f};{x};{z}\r\n").replace(".", ",")
        for name, content in {
            "plain.xyz": table("{x} {y} {z}\n").encode(),
            "sorted.txt": table("{signed}\t{y}\t{z}\n", sorted(ROWS, key=lambda r: r[2])).encode(),
            "comments.dat": ("# lat lon z\n\n" + table("{y:.3f} {x} {z:.5e}\n") + "# end").encode(),
            "bom.csv": ('"lon","lat","z"\n' + table('"{x}","{y}","{z}"\n')).encode("utf-8-sig"),
            "index.csv": (",z,latitude,longitude\n" + table("7,{z},{y},{x}\n")).encode(),
            "wide.csv": german.encode("utf-16"),
            "windows.csv": german.encode("cp1252"),
        }.items():
            Path(name).write_bytes(content)
            grid = self.check(name)
        self.assertEqual(list(grid.units.values()), ["m"])

    def test_missing_rows_and_nan_are_no_data(self):
        rows = [(x, y, "NaN" if x == 177 else z) for x, y, z in ROWS if y != LAT[3]]
        Path("gaps.txt").write_text(table("{x} {y} {z}\n", rows))
        self.check("gaps.txt", expected=np.where((LON == 177) | (LAT == LAT[3])[:, None], np.nan,
                                                 VALUES))

    def test_uneven_rows_are_interpolated(self):
        latitudes = np.degrees(np.arctan(np.sinh(np.linspace(0.5, 1.5, 30))))
        Path("rows.txt").write_text(table("{x} {y} {z}\n",
                                          [(x, y, y ** 2) for x in range(4) for y in latitudes]))
        grid = self.raster("import --input rows.txt")
        self.assert_close(grid.first, grid.nodes()[1] ** 2, 1e-3)

    def test_binary_grids(self):
        netcdf("plain.nc")
        netcdf("turned.nc", lon=LON - 360, lat=LAT[::-1], values=VALUES[::-1])
        netcdf("swapped.nc", swapped=True)
        netcdf("packed.nc", values=4 * VALUES - 40, kind="i2", scale_factor=0.25, add_offset=10.0)
        write_raster("south-up.tif", VALUES, (173.25, 1.5, 0, -13 / 3, 0, 2 / 3))
        point = write_raster("point.tif", VALUES[::-1], (533.25, 1.5, 0, 1 / 3, 0, -2 / 3))
        point.SetMetadataItem("AREA_OR_POINT", "Point")
        del point
        for name in ("plain.nc", "turned.nc", "swapped.nc", "packed.nc", "south-up.tif",
                     "point.tif"):
            self.check(name)

    def test_geosoft_grids(self):
        block = bytes(16) + zlib.compress(VALUES.astype("<f8").tobytes())
        for name, content in {
            "float.grd": geosoft(4, 2, VALUES.astype("<f4").tobytes()),
            "columns.grd": geosoft(2, 1, (4 * VALUES - 40).T.astype("<i2").tobytes(), order=-1,
                                   base=10, factor=4),
            "zlib.grd": geosoft(1032, 2, struct.pack("<4iqi", 0, 2, 1, 7, 540, len(block)) + block),
        }.items():
            Path(name).write_bytes(content)
            self.check(name, "--input-crs EPSG:4326")

    def test_gdf_header_goes_with_the_grid(self):
        Path("g.gdf").write_text("functional gravity_ell\nunit mgal\nmax_used_degree 360\n"
                                 "height_over_ell 4000.0 m\nend_of_head\n" + table("{x} {y} {z}\n"))
        self.check("g.gdf")
        dataset = gdal.Open("out.tif")
        self.assertEqual(dataset.GetRasterBand(1).GetMetadata(),
                         {"gravity_kind": "observed", "gravity_height": "4",
                          "min_wavelength": "111.04"})

    def test_what_cannot_be_read_right_is_refused(self):
        plain = table("{x} {y} {z}\n")
        for reason, content in {
            "line 64 .* 'oops'": plain + "190 0 oops\n",
            "gives both": plain + "174 -4 1\n",
            "not latitude": table("{y} {x} {z}\n"),
            "scattered": table("{x} {y} {z}\n", np.random.default_rng(0).uniform(0, 9, (99, 3))),
            "thousands": table("{x};{y};1.234,5\n"),
            "--input-crs": "x y z\n" + plain,
            "cut short": "number_of_gridpoints 999\nend_of_head\n" + plain,
            "read up to": "number_of_gridpoints 9e12\nend_of_head\n" + plain,
            "cannot hold degree": "product_type gravity_field\nearth_gravity_constant 3.986e14\n"
                                  "radius 6378136\nmax_degree 9000\nend_of_head\n",
            "2000000000 × 7": geosoft(4, 2, b"", columns=2 * 10 ** 9),
            "damaged": geosoft(1028, 2, bytes(99), columns=9 * 10 ** 6),
        }.items():
            with self.subTest(reason):
                Path("bad").write_bytes(content if isinstance(content, bytes) else content.encode())
                self.refused(reason, "import --input bad")

    def test_a_global_grid_of_15_seconds_is_read_by_window(self):
        dataset = gdal.GetDriverByName("GTiff").Create(
            "dem.tif", 86400, 43200, 1, gdal.GDT_Int16, ["TILED=YES", "SPARSE_OK=YES"])
        dataset.SetGeoTransform((-180, 1 / 240, 0, 90, 0, -1 / 240))
        dataset.GetRasterBand(1).WriteArray(np.full((2400, 2400), 700), 43200, 19200)
        del dataset
        # Read whole, it would take 30 GB.
        grid = self.raster("reproject --input dem.tif --input-crs EPSG:4326 --region 2/8/2/8 "
                           "--spacing 20")
        self.assert_close(grid.first, 700, 1e-3)

    def test_repeated_seam_column_leaves_no_seam(self):
        lon, lat = np.arange(0, 361.0), np.arange(-90, 91.0)
        netcdf("globe.nc", lon, lat, np.sin(np.radians(lon)) * np.cos(np.radians(lat))[:, None])
        for region in ("-20/20/10/40", "-180/180/-90/-65"):
            grid = self.raster(f"reproject --input globe.nc --spacing 100 --region {region}")
            x, y = np.radians(grid.nodes())
            self.assert_close(grid.first, np.sin(x) * np.cos(y), 1e-3)


@needs_data
class RealFiles(Case):
    def test_each_reads_as_its_producer_describes(self):
        for name, flags, expected in (
            ("HI_topo_02.nc", "", {"least": -7.4, "greatest": 2.8}),
            ("AK_gulf_grav.nc", "", {"columns": 420, "rows": 165, "least": -107, "greatest": 190}),
            ("earth_relief_20m_holes.grd", "", {"columns": 31, "missing": 171}),
            ("mb.par.surf.1km.sq.nc", "--input-crs m", {"columns": 160, "rows": 160}),
            ("gravity_ell_GOCO06s.grd", "", {"columns": 361, "rows": 181}),
            ("QLDWestGravity.ers", "", {"columns": 121, "least": -170, "greatest": 531}),
            ("LA_Metropolitan_Area.txt", "", {"rows": 23, "least": -873, "greatest": 573}),
        ):
            self.raster(f"import {flags} --input", DATA / "formats" / name)
            for key, value in expected.items():
                self.assertAlmostEqual(self.report[key], value, 0 if abs(value) > 9 else 1, name)

    def test_geosoft_files_equal_their_netcdf_twin(self):
        grids = [self.raster("import --input-crs m --input", DATA / "formats" / name).first
                 for name in ("om_expected.nc", "om_float.grd", "om_compress.grd")]
        self.assert_close(grids[1:], [grids[0]] * 2, 1e-5)

    def test_crust1_is_the_right_way_up(self):
        moho = self.raster("import --input-band moho --input", DATA / "crust1")
        tibet, pacific = moho.at([(88, 32), (-140, 10)], "moho")
        self.assertTrue(tibet > 65 and pacific < 14)
