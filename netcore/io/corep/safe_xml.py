"""Other people's XML, an element at a time, with no entities and no outside references."""

from collections.abc import Iterator
from typing import IO, Any
from xml.etree.ElementTree import Element, ParseError, XMLPullParser
from xml.parsers import expat

from netcore.io.corep.filing import UNSAFE, Unreadable

_CHUNK = 2**16
_MOST_ELEMENT_BYTES = 2 * 10**6
_OUTSIDE = {
    "{http://www.w3.org/2001/XInclude}include": "an XInclude",
    "{http://www.xbrl.org/2003/linkbase}linkbaseRef": "a linkbaseRef",
}


class Document:
    """`namespaces` holds the prefixes that have been declared so far."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.namespaces: dict[str, str] = {}
        self._stream = stream
        self._root: Element | None = None
        # A document type can stand only before the root, so this parser sees no more than that.
        self._prolog = expat.ParserCreate()
        self._prolog.StartDoctypeDeclHandler = _refuse_doctype
        self._parser: Any = XMLPullParser(("start", "start-ns"))

    def elements(self) -> Iterator[Element]:
        """Each child of the root once it is whole. It is then forgotten."""
        waiting = 0
        while chunk := self._stream.read(_CHUNK):
            self._feed(chunk)
            waiting += len(chunk)
            if self._root is not None and len(self._root) > 1:
                yield from self._root[:-1]
                del self._root[:-1]
                waiting = 0
            if waiting > _MOST_ELEMENT_BYTES:
                raise Unreadable("has an XML element past the limit of 2 MB", UNSAFE)
        self._feed(b"")
        if self._root is not None:
            yield from self._root

    def _feed(self, chunk: bytes) -> None:
        try:
            if self._root is None:
                self._prolog.Parse(chunk, not chunk)
            if chunk:
                self._parser.feed(chunk)
            else:
                self._parser.close()
            for event, found in self._parser.read_events():
                if event == "start-ns":
                    self.namespaces[found[0]] = found[1]
                elif found.tag in _OUTSIDE:
                    what = _OUTSIDE[found.tag]
                    raise Unreadable(f"has an outside reference in its XML ({what})", UNSAFE)
                elif self._root is None:
                    self._root = found
        except (ParseError, expat.ExpatError, ValueError, LookupError) as error:
            raise Unreadable(f"is damaged or was cut short ({error})") from None


def _refuse_doctype(*declared: object) -> None:
    raise Unreadable(
        "has a DOCTYPE, which can declare an entity or an outside reference. No filing needs one",
        UNSAFE,
    )
