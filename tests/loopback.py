"""A web server on this computer, and a catalogue of named data that points to it."""

import hashlib
import http.server
import json
import threading
from pathlib import Path


class Server(http.server.ThreadingHTTPServer):
    """Gives its answers in turn, and then repeats the last. An answer is the bytes of a file, or a
    function of the request."""

    def __init__(self, case, *answers, tls=None):
        class Handler(http.server.BaseHTTPRequestHandler):
            def do_GET(request):
                self.requests.append(request)
                answer = answers[min(len(self.requests), len(answers)) - 1]
                (reply(200, answer) if isinstance(answer, bytes) else answer)(request)

            def log_message(request, *words):
                pass

        super().__init__(("127.0.0.1", 0), Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.requests = []
        self.address = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        case.addCleanup(self.server_close)
        case.addCleanup(self.shutdown)

    def handle_error(self, request, client_address):
        """Some tests make the client hang up."""


def reply(status, body=b"", **headers):
    def answer(request):
        request.send_response(status)
        for name, value in {"Content_Length": len(body), **headers}.items():
            request.send_header(name.replace("_", "-"), str(value))
        request.end_headers()
        request.wfile.write(body)

    return answer


def entry(name, file, content, address, holds="topography", **stated):
    return {"name": name, "holds": holds, "title": f"the {holds} of {name}", "folder": "sets",
            "credit": "NOAA 1988", "licence": "CC0", "address": address, "stated": stated,
            "files": {file: hashlib.sha256(content).hexdigest()}, "bytes": {file: len(content)}}


def with_catalogue(*entries):
    """The variables that make Temap use these entries, and a cache in the current folder."""
    Path("catalogue.json").write_text(json.dumps(entries))
    return {"TEMAP_CATALOGUE": str(Path("catalogue.json").resolve()), "TEMAP_DATA": "",
            "XDG_CACHE_HOME": str(Path("cache").resolve()), "no_proxy": "", "http_proxy": "",
            "https_proxy": "", "all_proxy": ""}


def served_earth(case, provinces):
    """The catalogue's usual names, for the grids that Debian ships and a file of provinces."""
    files = {"relief.cdf": Path("/usr/share/ferret-vis/data/etopo20.cdf").read_bytes(),
             "geoid.gtx": Path("/usr/share/proj/egm96_15.gtx").read_bytes(),
             Path(provinces).name: Path(provinces).read_bytes()}
    server = Server(case, lambda request: reply(200, files[request.path.split("/")[-1]])(request))
    relief, geoid, polygons = ((*pair, server.address) for pair in files.items())
    return server, with_catalogue(
        entry("etopo1", *relief),
        entry("eigen-6c4", *geoid, "geoid", gravity_kind="geoid", min_wavelength="115"),
        entry("hasterok2022", *polygons, "provinces"))
