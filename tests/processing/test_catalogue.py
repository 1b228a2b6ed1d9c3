"""Data by name. Every download is from a server that the test starts."""

import json
import os
import resource
import shutil
import ssl
import subprocess
import threading
from pathlib import Path
from unittest import mock

from tests.loopback import Server, entry, reply, with_catalogue
from tests.support import DATA, EIGEN, ROOT, TEMAP, Case, needs_data

CONTENT = bytes(range(256)) * 400
FETCH = [TEMAP, "data", "--fetch", "relief"]
CACHED = Path("cache/temap/sets/relief.bin")


class Downloads(Case):
    def serve(self, *answers, **options):
        self.server = Server(self, *answers, **options)
        self.point_to(self.server.address)

    def point_to(self, address):
        self.enterContext(mock.patch.dict(
            os.environ, with_catalogue(entry("relief", CACHED.name, CONTENT, address))))

    def assert_fetches(self):
        said = self.call(FETCH).stderr
        self.assertEqual(list(CACHED.parent.iterdir()), [CACHED])
        self.assertEqual(CACHED.read_bytes(), CONTENT)
        return said

    def assert_fails(self, reason, **options):
        said = self.call(FETCH, status=2, **options).stderr
        self.assertRegex(said, reason)
        self.assertEqual(list(CACHED.parent.iterdir()), [])
        return said

    def test_says_what_it_fetches_and_fetches_it_once(self):
        self.serve(CONTENT)
        self.assertEqual(self.temap("data")["missing"], "relief")
        self.assertRegex(self.assert_fetches(), r"Downloading relief \(0.1 MB\).*NOAA 1988.*CC0")
        self.assertNotIn("Downloading", self.assert_fetches())
        (request,) = self.server.requests
        self.assertRegex(request.headers["User-Agent"], r"^temap/\d")
        self.assertIn(str(CACHED), self.temap("data")["relief"])
        CACHED.write_bytes(b"damaged")
        self.assert_fetches()
        self.temap("data --remove all")
        self.assertFalse(CACHED.exists())

    def test_follows_a_redirect(self):
        self.serve(reply(302, Location="/elsewhere"), CONTENT)
        self.assert_fetches()
        self.assertEqual(self.server.requests[1].path, "/elsewhere")

    def test_an_error_page_with_status_200_is_named(self):
        self.serve(b"<!DOCTYPE html><title>Log in</title>")
        self.assert_fails("a web page in place of the file")

    def test_waits_as_long_as_a_busy_server_asks_but_not_for_an_hour(self):
        self.serve(reply(429, Retry_After=3600))
        self.assert_fails("status 429, and asks for a wait of 3600 seconds")
        self.serve(reply(429, Retry_After=1), CONTENT)
        self.assertIn("tries again in 1 s", self.assert_fetches())

    def test_tries_a_cut_connection_three_times(self):
        cut = reply(200, CONTENT[:5000], Content_Length=len(CONTENT))
        self.serve(cut)
        self.assert_fails("could not be downloaded")
        self.assertEqual(len(self.server.requests), 3)
        self.serve(cut, CONTENT)
        self.assert_fetches()

    def test_a_wrong_hash_is_refused_and_the_next_address_is_tried(self):
        self.serve(CONTENT[::-1])
        self.assert_fails("SHA-256 hash is [0-9a-f]{64}, but must be")
        self.point_to([self.server.address, Server(self, CONTENT).address])
        self.assert_fetches()

    def test_a_full_disk_leaves_nothing(self):
        self.serve(CONTENT)
        self.assert_fails("disk may be full", preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_FSIZE, (5000, 5000)))

    def test_with_no_server_it_gives_the_address_and_the_folder(self):
        self.serve(CONTENT)
        self.server.shutdown()
        self.server.server_close()
        self.assert_fails(f"get {self.server.address}/relief.bin in another way, and put it into "
                          f"the folder '{CACHED.parent.resolve()}'")

    def test_two_runs_at_once_do_no_harm(self):
        both = threading.Barrier(2, timeout=60)

        def in_step(request):
            reply(200, CONTENT[:5000], Content_Length=len(CONTENT))(request)
            both.wait()
            request.wfile.write(CONTENT[5000:])

        self.serve(in_step)
        with subprocess.Popen([*FETCH, "--quiet"], stdout=subprocess.DEVNULL) as other:
            self.call(FETCH)
        self.assertEqual(other.returncode, 0)
        self.assert_fetches()

    def test_shows_progress_and_can_be_cancelled(self):
        def stalled(request):
            reply(200, CONTENT[:len(CONTENT) // 2], Content_Length=len(CONTENT))(request)
            request.rfile.read()

        self.serve(stalled)
        with subprocess.Popen([*FETCH, "--events"], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as run:
            next(line for line in run.stdout if json.loads(line).get("percent", 0) >= 45)
            last = json.loads(run.communicate(b"x")[0].splitlines()[-1])
        self.assertRegex(last["message"], "(?i)cancel")
        self.assertEqual(list(CACHED.parent.iterdir()), [])

    def test_https_is_checked_and_is_never_left_for_http(self):
        self.call("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=t"
                  " -addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out site.pem".split())
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain("site.pem", "key.pem")
        plain = Server(self, CONTENT)
        self.serve(reply(302, Location=plain.address), CONTENT, tls=tls)
        self.assert_fails("certificate")
        os.environ["CURL_CA_BUNDLE"] = "site.pem"
        self.assert_fails("not HTTPS")
        self.assert_fetches()
        self.assertEqual(plain.requests, [])

    def test_goes_through_a_proxy(self):
        self.serve(reply(404))
        proxy = Server(self, CONTENT)
        os.environ["http_proxy"] = proxy.address
        self.assert_fetches()
        self.assertEqual(proxy.requests[0].path, f"{self.server.address}/relief.bin")

    def test_the_script_fills_a_folder_that_comes_before_the_cache(self):
        self.serve(CONTENT)
        self.call([ROOT / "scripts/download-data", "mine", "--sources",
                   os.environ.pop("TEMAP_CATALOGUE")])
        os.environ.update(TEMAP_CATALOGUE="catalogue.json", TEMAP_DATA="mine")
        self.assertIn("mine/sets", self.temap("data --fetch relief")["relief"])
        self.assertFalse(CACHED.exists())
        # A file there that differs is the user's: it is neither used, replaced nor removed.
        Path("mine/sets/relief.bin").write_bytes(b"edited")
        for flag in ("--fetch", "--remove"):
            done = self.call([TEMAP, "data", flag, "relief", "--folder", "mine"], status=2)
            self.assertIn("is not the published file", done.stderr)
        self.assertEqual(Path("mine/sets/relief.bin").read_bytes(), b"edited")


class Names(Case):
    def test_a_name_brings_what_is_known_of_its_grid_and_a_file_wins_over_it(self):
        plate = self.plate("--te 25 --size 48")
        self.raster("import --input plate.tif#free_air", output="g.tif")
        content = Path("g.tif").read_bytes()
        self.enterContext(mock.patch.dict(os.environ, with_catalogue(entry(
            "field", "g.tif", content, Server(self, content).address, "gravity",
            gravity_kind="free-air", min_wavelength="90"))))
        words = "estimate --topography plate.tif --gravity"
        named = self.raster(f"{words} Field")
        self.assert_close(named["te"], self.raster(
            f"{words} g.tif --gravity-kind free-air --min-wavelength 90")["te"])
        self.assertEqual(named.metadata["data_gravity"], "field")
        self.refused("cannot be field, which holds gravity", "estimate --topography field "
                     "--gravity plate.tif")
        shutil.copy("plate.tif", "field")
        self.assert_close(self.raster("import --input field").first, plate.first)


@needs_data
class PublishedData(Case):
    def test_the_catalogue_has_their_hashes_their_kind_and_their_height(self):
        self.enterContext(mock.patch.dict(os.environ, TEMAP_DATA=str(DATA),
                                          XDG_CACHE_HOME=str(Path.cwd())))
        self.assertEqual(self.temap("data")["missing"], "none")
        words = "estimate --region 15/35/-35/-20 --spacing 30"
        self.assert_close(self.raster(f"{words} --topography etopo1 --gravity eigen-6c4")["te"],
                          self.raster(f"{words} --min-wavelength 75", *EIGEN)["te"])
