"""An XBRL instance, in which a fact is a concept with the dimensions of its context."""

import re
from collections.abc import Iterable
from functools import cache
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element

from netcore.errors import listed
from netcore.io.corep import codes, identity
from netcore.io.corep.facts import Facts, Key
from netcore.io.corep.filing import LARGE_EXPOSURES, Filing, Unreadable, quoted
from netcore.io.corep.safe_xml import Document

_INSTANCE = "{http://www.xbrl.org/2003/instance}"
_CONTEXT = f"{_INSTANCE}context"
_UNIT = f"{_INSTANCE}unit"
_IDENTIFIER = f"{_INSTANCE}identifier"
_INSTANT = f"{_INSTANCE}instant"
_EXPLICIT = "{http://xbrl.org/2006/xbrldi}explicitMember"
_TYPED = "{http://xbrl.org/2006/xbrldi}typedMember"
_SCHEMA = "{http://www.xbrl.org/2003/linkbase}schemaRef"
_HREF = "{http://www.w3.org/1999/xlink}href"
_INDICATORS = "{http://www.eurofiling.info/xbrl/ext/filing-indicators}"

Members = frozenset[tuple[str, str]]


class _Shape(NamedTuple):
    """What the contexts of many counterparties share: all but the values of their typed members.

    `places` gives the template and code of each concept that has a meaning here. A key is made by
    `order` from those values, followed by `fixed`.
    """

    places: dict[str, tuple[int, int]]
    order: tuple[int, ...]
    fixed: tuple[str, ...]


def read_instance(source: str, name: identity.Named, stream: IO[bytes]) -> Filing:
    document = Document(stream)
    elements = document.elements()
    first = next(elements, None)
    if first is None or first.tag != _SCHEMA:
        raise Unreadable("does not begin with the schemaRef that names its module")
    instance = _Instance(document, Facts(source, *identity.module_of(first.get(_HREF, ""))))
    for element in elements:
        instance.take(element)
    return instance.filing(name)


class _Instance:
    """Facts wait for the end, since one may come before its context."""

    def __init__(self, document: Document, facts: Facts) -> None:
        self._document = document
        self._facts = facts
        self._is_large = facts.module == LARGE_EXPOSURES
        self._shapes: dict[tuple, _Shape] = {}
        self._contexts: dict[str, tuple[dict[str, tuple[int, int]], Key]] = {}
        self._units: dict[str, str] = {}
        self._waiting: list[tuple[str, str, str, str]] = []
        self._entities: set[str | None] = set()
        self._days: set[str | None] = set()
        self._concepts = {name for found in _places(self._is_large).values() for name in found}

    def take(self, element: Element) -> None:
        tag = element.tag
        if tag == _CONTEXT:
            self._take_context(element)
        elif context := element.get("contextRef"):
            concept = tag.rpartition("}")[2]
            text = (element.text or "").strip()
            if text and (self._is_large or concept in self._concepts):
                self._waiting.append((concept, context, element.get("unitRef", ""), text))
        elif tag == _UNIT:
            measure = element.findtext(f"{_INSTANCE}measure", "")
            self._units[element.get("id", "")] = measure.strip().rpartition(":")[2]
        elif tag == f"{_INDICATORS}fIndicators":
            for indicator in element:
                filed = indicator.get(f"{_INDICATORS}filed", "true")
                self._facts.indicate(indicator.text or "", filed)
        elif tag == _SCHEMA:
            raise Unreadable("names more than one module")

    def _take_context(self, element: Element) -> None:
        written: list[tuple[str, str | None]] = []
        values = []
        for part in element.iter():
            tag = part.tag
            if tag == _EXPLICIT:
                written.append((part.get("dimension", ""), part.text or ""))
            elif tag == _TYPED:
                written.append((part.get("dimension", ""), None))
                values.append((part[0].text or "").strip() if len(part) else "")
            elif tag == _IDENTIFIER:
                self._entities.add(part.text)
            elif tag == _INSTANT:
                self._days.add(part.text)
        dimensions = tuple(written)
        shape = self._shapes.get(dimensions)
        if shape is None:
            shape = self._shapes[dimensions] = self._shape(written)
        context = (shape.places, (*map(values.__getitem__, shape.order), *shape.fixed))
        name = element.get("id", "")
        if self._contexts.setdefault(name, context) != context:
            raise Unreadable(f"has two contexts named {quoted(name)}")

    def _shape(self, written: list[tuple[str, str | None]]) -> _Shape:
        members = set()
        typed = []
        fixed = []
        for name, text in written:
            dimension = name.rpartition(":")[2]
            dimension = codes.KEY_OF.get(dimension, dimension)
            if text is None:
                typed.append(dimension)
            elif dimension == "CLE" and self._is_large:
                fixed.append(self._facts.meaning(27, 15, self._member(text)))
            else:
                members.add((dimension, self._member(text)))
        keys = frozenset([*typed, "CLE"] if fixed else typed)
        order = tuple(typed.index(name) for name in ("INC", "GCC", "CLE") if name in typed)
        places = _places(self._is_large).get((frozenset(members), keys), {})
        return _Shape(places, order, tuple(fixed[:1]))

    def _member(self, name: str) -> str:
        """By its namespace, since the filer may choose any prefix."""
        prefix, _, local = name.strip().rpartition(":")
        _, found, domain = self._document.namespaces.get(prefix, "").partition("/dom/")
        return f"{domain.partition('/')[0]}:{local}" if found else codes.member(name.strip())

    def filing(self, name: identity.Named) -> Filing:
        lei, scope = identity.entity_of(_only(self._entities, "entity"))
        day = identity.day_of(_only(self._days, "reference date"))
        units = {unit for place, unit in self._add_facts() if codes.is_money(*place)}
        currencies = {self._units.get(unit, "") for unit in units}
        if not all(re.fullmatch("[A-Z]{3}", currency) for currency in currencies):
            raise Unreadable("has an amount with no currency")
        currency = _only(currencies, "currency") if currencies else ""
        return self._facts.filing(name, lei, scope, day, currency)

    def _add_facts(self) -> set[tuple[tuple[int, int], str]]:
        """Gives the units that each column has."""
        units = set()
        for concept, context, unit, text in self._waiting:
            if context not in self._contexts:
                raise Unreadable(f"has a fact whose context, {quoted(context)}, is missing")
            places, key = self._contexts[context]
            if place := places.get(concept):
                self._facts.add(*place, key, self._member(text) if place in codes.CHOICES else text)
                units.add((place, unit))
            elif key and self._is_large:
                self._facts.unknown.append(concept)
        return units


def _only(written: Iterable[str | None], what: str) -> str:
    values = {text.strip() for text in written if text}
    if not values:
        raise Unreadable(f"has no {what}")
    if len(values) > 1:
        raise Unreadable(f"has more than one {what}: {listed(map(quoted, sorted(values)), 3)}")
    return next(iter(values))


@cache
def _places(is_large: bool) -> dict[tuple[Members, frozenset[str]], dict[str, tuple[int, int]]]:
    """By members, keys and concept. Only their keys tell C 28 and C 29 apart."""
    places: dict[tuple[Members, frozenset[str]], dict[str, tuple[int, int]]] = {}
    for point in codes.datapoints():
        if (point.template in codes.KEYS) == is_large:
            members = frozenset(
                (dimension.partition(":")[2], codes.member(value))
                for dimension, value in point.members
            )
            keys = frozenset(codes.KEYS.get(point.template, ()))
            concepts = places.setdefault((members, keys), {})
            concepts[point.concept.partition(":")[2]] = (point.template, point.code)
    return places
