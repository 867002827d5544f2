"""An institution's Word or PowerPoint template: checked, and opened as an ordinary file."""

import io
import zipfile
from pathlib import PurePath
from typing import Any

from netcore.errors import InputError

MOST_BYTES = 20_000_000
_MOST_UNPACKED = 100_000_000
_MOST_PARTS = 5_000
_SERVES = {".docx": ".docx", ".dotx": ".docx", ".pptx": ".pptx", ".potx": ".pptx"}
_PROGRAMS = {".docx": "Word", ".pptx": "PowerPoint"}
_TYPES = "[Content_Types].xml"
# A template differs from a document only in the type that it declares for its main part.
_MAIN_TYPES = {
    ".docx": (b"wordprocessingml.template.main", b"wordprocessingml.document.main"),
    ".pptx": (b"presentationml.template.main", b"presentationml.presentation.main"),
}
_OLD_OR_LOCKED = b"\xd0\xcf\x11\xe0"


def check_template(name: str, content: bytes) -> str:
    """The kind of briefing that this template serves, ".docx" or ".pptx", or an `InputError`."""
    suffix = _SERVES.get(PurePath(name).suffix.lower())
    if suffix is None:
        raise InputError(f"A template must be a .docx, .dotx, .pptx or .potx file, not '{name}'.")
    opened(content, suffix, f"The template '{name}'")
    return suffix


def opened(content: bytes, suffix: str, subject: str = "The template") -> Any:
    """The template, emptied of its own text, as python-docx or python-pptx holds it."""
    program = _PROGRAMS[suffix]
    if len(content) > MOST_BYTES:
        raise InputError(f"{subject} is over {MOST_BYTES // 10**6} MB. Remove its large pictures.")
    if content.startswith(_OLD_OR_LOCKED):
        raise InputError(
            f"{subject} has a password, or is in an old format. "
            f"Save it from {program} as {suffix}, with no password."
        )
    if suffix == ".docx":
        from netcore.briefing.word.blank import emptied as empty
    else:
        from netcore.briefing.slides.blank import emptied as empty  # type: ignore[assignment]
    try:
        return empty(_as_document(content, suffix, subject))
    except InputError:
        raise
    except Exception as error:  # the libraries have no one error for a damaged file
        raise InputError(
            f"{subject} is damaged, or is not a {program} file. Save it again from {program}."
        ) from error


def _as_document(content: bytes, suffix: str, subject: str) -> io.BytesIO:
    template_type, document_type = _MAIN_TYPES[suffix]
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(file, "w") as copy:
        parts = source.infolist()
        if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > _MOST_UNPACKED:
            raise InputError(f"{subject} is too large once unpacked. Remove its pages or slides.")
        types = _read(source, source.getinfo(_TYPES)).replace(template_type, document_type)
        if document_type not in types:
            if b"macroEnabled" in types:
                raise InputError(f"{subject} may hold macros. Save it as {suffix}, without them.")
            raise InputError(
                f"{subject} is not a {_PROGRAMS[suffix]} file, which a {suffix} briefing needs."
            )
        for part in parts:
            copy.writestr(part.filename, types if part.filename == _TYPES else _read(source, part))
    return file


def _read(source: zipfile.ZipFile, part: zipfile.ZipInfo) -> bytes:
    """No more is unpacked than the part declares."""
    with source.open(part) as stream:
        return stream.read(part.file_size)
