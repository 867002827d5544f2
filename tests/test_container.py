"""What can be held without building the image. `.ci/image` builds and uses it."""

import re
from pathlib import Path

ROOT = Path(__file__).parent.parent


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def test_the_port_is_published_on_loopback():
    for page in ("README.md", "docs/deployment.md"):
        assert re.findall(r"docker run -p (\S+)", text(page)) == ["127.0.0.1:8050:8050"]
    assert re.findall(r"ports: (.*)", text("compose.yaml")) == [
        '["${KNOCKON_PUBLISH:-127.0.0.1:8050}:8050"]'
    ]


def test_of_the_data_folder_only_the_bundled_datasets_enter_the_image():
    lines = [line for line in text(".dockerignore").splitlines() if not line.startswith("#")]
    assert lines[0] == "*"
    let_in = {line[1:] for line in lines if line.startswith("!data")}
    committed = re.findall(r"^!/(data/.*)/$", text(".gitignore"), re.M)
    bundled = [about for folder in committed for about in ROOT.glob(f"{folder}/dataset.toml")]
    assert let_in == {f"data/{about.parent.name}" for about in bundled}
