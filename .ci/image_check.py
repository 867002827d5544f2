"""A supervisor's visit to the built image. `.ci/image` runs it inside, `first` and `again`."""

import io
import json
import os
import re
import subprocess
import sys
import time
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import requests

ADDRESS = "http://127.0.0.1:8050"
CHINESE = "中国银行"
FILES = {
    "exposures.csv": f"lender,borrower,amount\nBeta,Alpha,10\n{CHINESE},Beta,9\nAlpha,Delta,1\n",
    "nodes.csv": f"id,capital\nAlpha,5\nBeta,7\n{CHINESE},8\nDelta,20\n",
}
SCENARIO = {"data": "mine", "trigger": "Alpha"}


def check(holds: object, claim: str) -> None:
    if not holds:
        sys.exit(f"FAILED: {claim}")
    print(f"ok: {claim}", flush=True)


@contextmanager
def serving() -> Iterator[str]:
    """Starts the image's own command, waits for its own health check, and gives the link."""
    image = json.loads(Path(__file__).with_name("image.json").read_bytes())["Docker"]["config"]
    log = Path.home() / "server.log"
    with log.open("wb") as file, subprocess.Popen(image["Cmd"], stderr=file) as server:
        try:
            deadline = time.monotonic() + 180
            health = image["Healthcheck"]["Test"][1:]
            while subprocess.run(health, capture_output=True).returncode:
                if server.poll() is not None or time.monotonic() > deadline:
                    sys.exit("FAILED: the server starts")
                time.sleep(1)
            link = re.search(r"Open (\S+)", log.read_text("utf-8"))
            if link is None:
                sys.exit("FAILED: it prints a link with its token")
            yield link[1].replace("localhost", "127.0.0.1")
            server.terminate()
            check(server.wait(10) == 0, "it stops within Docker's ten seconds")
        except BaseException:
            print(log.read_text("utf-8"), file=sys.stderr)
            raise
        finally:
            server.kill()


class Reader:
    def __init__(self, link: str) -> None:
        self.http = requests.Session()
        self.http.trust_env = False
        check(self.http.get(ADDRESS).status_code == 401, "nobody enters without the token")
        self.index = self.http.get(link).text
        csrf = next(cookie for cookie in self.http.cookies if cookie.name.endswith("_csrf"))
        self.http.headers["X-CSRFToken"] = csrf.value or ""

    def page(self, path: str, state: dict[str, Any], action: str = "") -> str:
        """All that it shows, once its jobs are done."""
        request = {"path": path, "state": state, "action": {"name": action} if action else None}
        deadline = time.monotonic() + 300
        while time.monotonic() < deadline:
            response = self.http.post(f"{ADDRESS}/view", json=request, timeout=120)
            response.raise_for_status()
            if not response.json()["waiting"]:
                return json.dumps(response.json()["tree"], ensure_ascii=False)
            time.sleep(0.5)
        sys.exit(f"FAILED: {path} finishes")


def check_the_contents(reader: Reader) -> None:
    from netcore.briefing.pictures.lettering import Lettering

    check(os.getuid() == 1000 and not os.access("/app", os.W_OK), "it cannot change its own code")
    pip = subprocess.run([sys.executable, "-m", "pip", "check"], stdout=subprocess.PIPE, text=True)
    check(not pip.returncode, f"every library is installed {pip.stdout if pip.returncode else ''}")
    infomap = subprocess.run([sys.executable, "-c", "import infomap"])
    check(not infomap.returncode, "Infomap, which the pages can do without, loads")
    names = ("Société Générale", "Τράπεζα", "Банк", CHINESE, "みずほ", "국민은행", "ธนาคาร", "बैंक")
    lettering = Lettering()
    check(all(lettering.legible(name) == name for name in names), "it has fonts for eight scripts")
    cache = Path(os.environ["MPLCONFIGDIR"])
    check(os.access(cache, os.W_OK) and any(cache.glob("fontlist*")), "matplotlib has its cache")
    linked = re.findall(r'(?:src|href)="(/[^"]+\.(?:js|css)[^"]*)"', reader.index)
    statuses = {reader.http.get(ADDRESS + path).status_code for path in linked}
    check(statuses == {200}, f"the page's {len(linked)} scripts and styles are served")
    check(reader.http.get(f"{ADDRESS}/cascade?{'x' * 16_000}").ok, "a link of 16 kB opens")
    for path in ("/", "/modules", "/structure", "/markets", "/crises"):
        check('"Graph"' in (page := reader.page(path, {})) or "Cytoscape" in page, f"{path} draws")


def check_the_import(reader: Reader) -> None:
    batch = ""
    for name, content in FILES.items():
        query = {"name": name, "batch": batch}
        sent = reader.http.post(f"{ADDRESS}/upload", content.encode(), params=query)
        batch = sent.json()["batch"]
    state = {"tab": "import", "upload": batch, "name": "mine"}
    reader.page("/data", state)
    reader.page("/data", state, "store")
    listed = subprocess.run(["knockon", "datasets"], stdout=subprocess.PIPE, text=True).stdout
    check("mine" in listed, "two uploaded files are imported")


def check_the_cascade(reader: Reader) -> None:
    """Beta has lent 10 to Alpha on capital of 7, and the next 9 to Beta on capital of 8."""
    outcomes = {1: "2 more", 0.8: "1 more", 0.5: "no other"}
    for lgd, fallen in outcomes.items():
        page = reader.page("/cascade", SCENARIO | {"lambda": lgd})
        check(f"Alpha's failure brings down {fallen} " in page, f"λ = {lgd} brings down {fallen}")


def check_the_briefing(reader: Reader) -> None:
    check("Ready." in reader.page("/briefing", SCENARIO | {"make": "docx"}), "a job writes a file")
    file = reader.http.get(f"{ADDRESS}/download/briefing", params=SCENARIO | {"_format": "docx"})
    with zipfile.ZipFile(io.BytesIO(file.content)) as word:
        text = word.read("word/document.xml").decode()
        pictures = [name for name in word.namelist() if name.endswith(".png")]
    check(CHINESE in text and pictures, f"the Word briefing has {len(pictures)} pictures")
    check(f"] {CHINESE}" not in text, "they draw the Chinese name, and no number for it")


def main(visit: str) -> None:
    token = Path(os.environ["KNOCKON_HOME"], "token")
    before = token.read_text("utf-8") if visit == "again" else ""
    with serving() as link:
        reader = Reader(link)
        if visit == "first":
            check_the_contents(reader)
            check_the_import(reader)
            check_the_cascade(reader)
            check_the_briefing(reader)
        else:
            check(link.endswith(before), "after a restart, the same link opens it")
            check_the_cascade(reader)


if __name__ == "__main__":
    main(sys.argv[1])
