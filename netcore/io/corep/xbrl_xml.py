"""An XBRL instance, in which a fact is a concept with the dimensions of its context."""

import re
from functools import cache
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element

from netcore.errors import listed
from netcore.io.corep import codes, identity
from netcore.io.corep.facts import Facts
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


class _Context(NamedTuple):
    members: Members
    keys: dict[str, str]


class _Fact(NamedTuple):
    concept: str
    context: str
    unit: str
    text: str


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
        self._places = _places(self._is_large)
        self._concepts = {concept for concept, _, _ in self._places}
        self._contexts: dict[str, _Context] = {}
        self._units: dict[str, str] = {}
        self._waiting: list[_Fact] = []
        self._entities: set[str] = set()
        self._days: set[str] = set()
        # Contexts repeat a few names, and a few sets of them, many thousand times.
        self._members: dict[str, str] = {}
        self._sets: dict[Members, Members] = {}

    def take(self, element: Element) -> None:
        tag = element.tag
        if tag == _CONTEXT:
            self._take_context(element)
        elif context := element.get("contextRef"):
            concept = tag.rpartition("}")[2]
            text = (element.text or "").strip()
            if text and (self._is_large or concept in self._concepts):
                self._waiting.append(_Fact(concept, context, element.get("unitRef", ""), text))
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
        members = []
        keys = {}
        for part in element.iter():
            tag = part.tag
            if tag in (_EXPLICIT, _TYPED):
                dimension = part.get("dimension", "").rpartition(":")[2]
                if tag == _TYPED:
                    value = "".join(part.itertext()).strip()
                else:
                    value = self._member(part.text or "")
                if dimension in codes.KEY_OF:
                    keys[codes.KEY_OF[dimension]] = value
                else:
                    members.append((dimension, value))
            elif tag == _IDENTIFIER:
                self._entities.add((part.text or "").strip())
            elif tag == _INSTANT:
                self._days.add((part.text or "").strip())
        found = frozenset(members)
        context = _Context(self._sets.setdefault(found, found), keys)
        name = element.get("id", "")
        if self._contexts.setdefault(name, context) != context:
            raise Unreadable(f"has two contexts named {quoted(name)}")

    def _member(self, name: str) -> str:
        """By its namespace, since the filer may choose any prefix."""
        if name not in self._members:
            prefix, _, local = name.strip().rpartition(":")
            domain = re.search(r"/dom/(\w+)", self._document.namespaces.get(prefix, ""))
            self._members[name] = f"{domain[1]}:{local}" if domain else codes.member(name.strip())
        return self._members[name]

    def filing(self, name: identity.Named) -> Filing:
        lei, scope = identity.entity_of(_only(self._entities, "entity"))
        day = identity.day_of(_only(self._days, "reference date"))
        units = {self._add(fact) for fact in self._waiting} - {None}
        currencies = {self._units.get(unit or "", "") for unit in units}
        if not all(re.fullmatch("[A-Z]{3}", currency) for currency in currencies):
            raise Unreadable("has an amount with no currency")
        currency = _only(currencies, "currency") if currencies else ""
        return self._facts.filing(name, lei, scope, day, currency)

    def _add(self, fact: _Fact) -> str | None:
        """Gives its unit, if it is an amount that is kept."""
        if fact.context not in self._contexts:
            raise Unreadable(f"has a fact whose context, {quoted(fact.context)}, is missing")
        members, keys = self._contexts[fact.context]
        place = self._places.get((fact.concept, members, frozenset(keys)))
        if place is None:
            if keys and self._is_large:
                self._facts.unknown.append(fact.concept)
            return None
        template, code = place
        key = [keys[dimension] for dimension in codes.KEYS.get(template, ())]
        if template == 27:
            key[1] = self._facts.meaning(27, 15, key[1])
        text = self._member(fact.text) if place in codes.CHOICES else fact.text
        self._facts.add(template, code, tuple(key), text)
        return fact.unit if codes.is_money(template, code) else None


def _only(values: set[str], what: str) -> str:
    if not values:
        raise Unreadable(f"has no {what}")
    if len(values) > 1:
        raise Unreadable(f"has more than one {what}: {listed(map(quoted, sorted(values)), 3)}")
    return next(iter(values))


@cache
def _places(is_large: bool) -> dict[tuple[str, Members, frozenset[str]], tuple[int, int]]:
    """C 28 and C 29 share concepts and members. Only their keys tell them apart."""
    places = {}
    for point in codes.datapoints():
        if (point.template in codes.KEYS) == is_large:
            concept = point.concept.partition(":")[2]
            members = frozenset(
                (dimension.partition(":")[2], codes.member(value))
                for dimension, value in point.members
            )
            keys = frozenset(codes.KEYS.get(point.template, ()))
            places[concept, members, keys] = (point.template, point.code)
    return places
