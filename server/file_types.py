"""The types of the files that are served, whatever the machine says of them.

Python takes types from Windows's registry, where an editor may have made `.js` plain text. The
browser is told not to guess, so it would run no script, and the page would stay blank.
"""

import mimetypes

_TYPES = {
    ".css": "text/css",
    ".csv": "text/csv",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".html": "text/html",
    ".js": "text/javascript",
    ".json": "application/json",
    ".mjs": "text/javascript",
    ".png": "image/png",
    ".pptx": "application/vnd.openxmlformats-officedocument.presentationml.presentation",
    ".svg": "image/svg+xml",
    ".woff2": "font/woff2",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".zip": "application/zip",
}


def pin_file_types() -> None:
    for suffix, kind in _TYPES.items():
        mimetypes.add_type(kind, suffix)
