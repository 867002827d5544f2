"""Where Knockon's own files and the user's files are."""

import functools
import os
from pathlib import Path

from netcore import disk

_PACKAGE = Path(__file__).resolve().parent


@functools.cache
def dashboard_folder() -> Path:
    """The folder that holds `app.py`: inside the package when installed, else the checkout."""
    installed = _PACKAGE / "_dashboard"
    return installed if (installed / "pages").is_dir() else _PACKAGE.parent


def bundled_folder() -> Path:
    return dashboard_folder() / "data"


def home_folder() -> Path:
    """Holds imports, the cache and the change log."""
    chosen = os.environ.get("KNOCKON_HOME", "")
    if disk.ON_WINDOWS:  # cmd's `set` keeps the quotes, and any blank before `&&`
        chosen = chosen.strip(' "')
    if chosen:
        return Path(chosen).expanduser()
    from platformdirs import user_data_path

    return user_data_path("knockon", appauthor=False)
