"""Other people's XML, an element at a time, with no entities and no outside references."""

from collections.abc import Iterator
from typing import IO
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser
from xml.parsers import expat

from netcore.io.corep.filing import UNSAFE, Unreadable

_CHUNK = 2**14
_MOST_ELEMENT_BYTES = 2 * 10**6
_OUTSIDE = {
    "{http://www.w3.org/2001/XInclude}include": "an XInclude",
    "{http://www.xbrl.org/2003/linkbase}linkbaseRef": "a linkbaseRef",
}


class Document:
    """`namespaces` holds the prefixes that the root declares, where the EBA's rules put them."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.namespaces: dict[str, str] = {}
        self._stream = stream
        # A DOCTYPE can stand only before the root, so this parser sees little more than that.
        self._prolog = expat.ParserCreate(namespace_separator="}")
        self._prolog.StartDoctypeDeclHandler = _refuse_doctype
        self._prolog.StartNamespaceDeclHandler = self._declare
        # The tree grows under an element of ours, so it is in reach before it is whole.
        builder = TreeBuilder()
        self._top = builder.start("top", {})
        self._parser = XMLParser(target=builder)

    def elements(self) -> Iterator[Element]:
        """Each child of the root once it is whole. It is then forgotten."""
        waiting = 0
        while chunk := self._stream.read(_CHUNK):
            self._feed(chunk)
            waiting += len(chunk)
            if len(self._top) and len(root := self._top[0]) > 1:
                yield from root[:-1]
                del root[:-1]
                waiting = 0
            if waiting > _MOST_ELEMENT_BYTES:
                raise Unreadable("has an XML element past the limit of 2 MB", UNSAFE)
        self._feed(b"")
        yield from self._top[0]

    def _declare(self, prefix: str | None, namespace: str | None) -> None:
        self.namespaces.setdefault(prefix or "", namespace or "")

    def _feed(self, chunk: bytes) -> None:
        try:
            if not len(self._top):
                self._prolog.Parse(chunk, not chunk)
            if chunk:
                self._parser.feed(chunk)
            else:
                self._parser.close()
        except (ParseError, expat.ExpatError, ValueError, LookupError) as error:
            raise Unreadable(f"is damaged or was cut short ({error})") from None
        for tag, what in _OUTSIDE.items():
            if next(self._top.iter(tag), None) is not None:
                raise Unreadable(f"has an outside reference in its XML ({what})", UNSAFE)


def _refuse_doctype(*declared: object) -> None:
    raise Unreadable(
        "has a DOCTYPE, which can declare an entity or an outside reference. No filing needs one",
        UNSAFE,
    )
