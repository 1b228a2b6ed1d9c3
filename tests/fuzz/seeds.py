"""Writes a few small, valid files for each parser to start from: seeds.py FOLDER."""

import struct
import sys
import zlib
from pathlib import Path

NODES = [(x, y) for y in (10, 11, 12.5) for x in (178, 179, -180, -179)]
ROWS = "".join(f"{x} {y} {x * y / 7:.2f}\n" for x, y in NODES)
GDF = ("functional gravity_earth\nunit mgal\nmax_used_degree 90\ngapvalue 999\n"
       "number_of_gridpoints 12\ngrid_format long_lat_height_value\nend_of_head ===\n")
GFC = ("begin_of_head\nproduct_type gravity_field\nearth_gravity_constant 0.3986004415E+15\n"
       "radius 6378136.3\nmax_degree 3\nnorm fully_normalized\nend_of_head\ntrnd 2 0 0 0\n")


def geosoft(size, sign, body):
    header = struct.pack("<5i7d", size, sign, 3, 2, 1, 1, 2, 10, 20, 0, 0, 1)
    return header.ljust(512, b"\0") + body


def compressed(values):
    block = bytes(16) + zlib.compress(values)
    return struct.pack("<4iqi", 0, 2, 1, 2, 512 + 28, len(block)) + block


SEEDS = {
    "text_grid": [
        ROWS.encode(),
        ("# title\nlon;lat;z (m)\n" + ROWS.replace(" ", ";").replace(".", ",")).encode("utf-16"),
        ('"x [km]","y [km]","g"\r\n' + ROWS.replace(" ", ",")).encode(),
    ],
    "gdf": [(GDF + ROWS.replace("\n", " 980000\n")).encode()],
    "gfc": [(GFC + "".join(f"gfc {n} {m} 1.0D-06 -2e-7\n"
                           for n in range(4) for m in range(n + 1))).encode()],
    "geosoft": [geosoft(4, 2, bytes(24)), geosoft(2, 1, bytes(12)),
                geosoft(1028, 2, compressed(bytes(24)))],
    "crust1": [b"1 1 1 0 0 0 0 0 0\n", b"0.0 -3.69 -3.69 -4.9 -4.9 -4.9 -5.6 -7.1 -11.7\n"],
}

for parser, samples in SEEDS.items():
    folder = Path(sys.argv[1]) / parser
    folder.mkdir(parents=True, exist_ok=True)
    for number, sample in enumerate(samples):
        (folder / f"seed-{number}").write_bytes(sample)
