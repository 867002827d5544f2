"""Invented BIS observations in each of the BIS's shapes, and a stand-in for its service."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

from netcore.io.bis.codes import CONSOLIDATED, LOCATIONAL

CBS = {
    "Q.S.DE.4R.F.C.A.A.TO1.A.IT": 1234,
    "Q.S.DE.4B.F.C.A.A.TO1.A.IT": 1234,
    "Q.S.DE.4R.U.C.A.A.TO1.A.IT": 1100,
    "Q.S.DE.4R.F.I.A.A.TO1.B.IT": 300,
    "Q.S.DE.4R.O.C.A.A.TO1.A.IT": 77,
    "Q.S.DE.4R.F.C.A.A.TO1.A.NA": 5,
    "Q.S.IT.4R.F.C.A.A.TO1.A.DE": 400,
    "Q.S.IT.4R.F.C.A.A.TO1.A.5J": 9999,
    "Q.S.DE.4B.F.K.A.A.TO1.A.5J": 800,
}
LBS = {
    "Q.S.C.A.TO1.A.5J.A.DE.A.IT.N": 100,
    "Q.S.C.A.TO1.A.5J.A.DE.N.IT.N": 30,
    "Q.F.C.A.TO1.A.5J.A.DE.A.IT.N": 7,
    "Q.S.C.A.USD.A.5J.A.DE.A.IT.N": 9,
    "Q.S.L.A.TO1.A.5J.A.DE.A.KY.N": 55,
}


def as_file(series, shape="service"):
    dimensions = (CONSOLIDATED if series is CBS else LOCATIONAL).dimensions
    if shape == "wide":
        head = [
            *(cell for d in dimensions for cell in (d, d.title() + " label")),
            "Series",
            "2023-Q3",
            "2023-Q4",
        ]
        rows = [
            [
                *(cell for code in key.split(".") for cell in (code, "Label")),
                key.replace(".", ":"),
                "",
                value,
            ]
            for key, value in series.items()
        ]
    else:
        gap = {"service": "", "flat": ": Label", "portal": ":Label"}[shape]
        head = [
            f"{d}:Label" if gap else d
            for d in (*dimensions, "UNIT_MULT", "TIME_PERIOD", "OBS_VALUE")
        ]
        when = "2023-12-31" if shape == "portal" else "2023-Q4"
        rows = [
            [*(code + gap for code in (*key.split("."), "6")), when, value]
            for key, value in series.items()
        ]
    if shape == "portal":
        head, rows = ["DATAFLOW_ID:Dataflow ID", *head], [["BIS", *row] for row in rows]
    title = "\ufeffSearch URL,x\nFrequency,Q:Quarterly\n\n" * (shape == "portal")
    return title + "".join(",".join(map(str, row)) + "\n" for row in (head, *rows))


@contextmanager
def stand_in(*replies):
    """Gives each reply in turn, then the last for ever: a status, "cut" or "silent"."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            reply = replies[min(len(asked), len(replies) - 1)]
            asked.append(self.path)
            if reply == "silent":
                self.rfile.read()  # until the client gives up
                return
            body = as_file(CBS).encode() if reply in (200, "cut") else b"<error/>"
            self.send_response(200 if reply == "cut" else reply)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[: len(body) // 2] if reply == "cut" else body)

        def log_message(self, *arguments):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", asked
        server.shutdown()
