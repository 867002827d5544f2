"""A contagion path: a column of named boxes for each round, and arrows for the losses."""

from dataclasses import dataclass, replace

from netcore.analyses.briefing.drawings import Node, Rounds, Stage
from netcore.briefing.pictures.canvas import FAILURE, INK, LINE, MUTED, ROLES, RULE, Canvas, Place
from netcore.briefing.pictures.lettering import measured

_PADDING = 3
_LEAST_GAP = 15
_LIGHT = ("hit", "plain")


@dataclass
class _Box:
    node: Node
    name: list[str]
    remark: list[str]
    beside: bool
    """Whether the remark shares the name's line."""
    top: float = 0

    @property
    def height(self) -> float:
        lines = 1 if self.beside else len(self.name) + len(self.remark)
        return LINE * lines + 2 * _PADDING - 1


@dataclass
class _Column:
    left: float
    width: float
    title: list[str]
    boxes: dict[int, _Box]
    more: list[str]

    def height(self, space: float) -> float:
        return sum(box.height + space for box in self.boxes.values()) + LINE * len(self.more)


def rounds(shape: Rounds, canvas: Canvas, room: float) -> float:
    if not shape.stages:
        return LINE
    columns = _columns(shape, canvas)
    top = LINE * max(len(column.title) for column in columns) + 12
    spare = min((room - top - c.height(0)) / max(len(c.boxes), 1) for c in columns)
    space = min(max(spare, 3), 16 if canvas.on_slide else 7)
    tallest = max(column.height(space) for column in columns)
    for column in columns:
        canvas.write((column.left, 1), column.title, bold=True)
        canvas.line([column.left, column.left + column.width], [top - 8] * 2, RULE, linewidth=1)
        y = top + (tallest - column.height(space)) / 2
        for box in column.boxes.values():
            box.top = y
            y += box.height + space
        canvas.write((column.left, y), column.more, ink=MUTED)
    _arrows(shape, canvas, columns, space)
    for column in columns:
        for box in column.boxes.values():
            _paint(canvas, column, box)
    return top + tallest


def _columns(shape: Rounds, canvas: Canvas) -> list[_Column]:
    """Each is wide enough for its longest word, and they share what is left."""
    gaps = len(shape.stages) - 1
    needs = [_least_width(shape, stage, canvas) for stage in shape.stages]
    spare = canvas.width - sum(needs) - gaps * _LEAST_GAP
    gap = _LEAST_GAP + min(max(0.3 * spare, 0) / max(gaps, 1), 55)
    spare = canvas.width - sum(needs) - gaps * gap
    columns = []
    left = 0.0
    for stage, need in zip(shape.stages, needs, strict=True):
        if spare < 0:
            width = need * (1 + spare / sum(needs))
        else:
            width = min(need + spare / len(needs), max(need, 190))
        boxes = {member: _box(canvas, shape.nodes[member], width) for member in stage.members}
        if any(box.remark and not box.beside for box in boxes.values()):
            boxes = {member: replace(box, beside=False) for member, box in boxes.items()}
        title = canvas.lines(stage.title, width, bold=True)
        columns.append(_Column(left, width, title, boxes, canvas.lines(stage.more, width)))
        left += width + gap
    return columns


def _least_width(shape: Rounds, stage: Stage, canvas: Canvas) -> float:
    nodes = [shape.nodes[member] for member in stage.members]
    words = [canvas.longest_word(text, True) for text in (stage.title, *(n.name for n in nodes))]
    words += [canvas.longest_word(node.remark) for node in nodes]
    return min(max(48, *words), 110) + 2 * _PADDING


def _box(canvas: Canvas, node: Node, width: float) -> _Box:
    room = width - 2 * _PADDING
    name = canvas.lines(node.name, room, bold=True)
    remark = canvas.lines(node.remark, room)
    together = sum(measured(line, True) for line in name) + sum(map(measured, remark))
    return _Box(node, name, remark, beside=together + 8 <= room)


def _paint(canvas: Canvas, column: _Column, box: _Box) -> None:
    ink = INK if box.node.role in _LIGHT else "white"
    canvas.box((column.left, box.top), column.width, box.height, ROLES[box.node.role])
    top = box.top + _PADDING - 0.5
    below = canvas.write((column.left + _PADDING, top), box.name, ink=ink, bold=True)
    if box.beside:
        canvas.write((column.left + column.width - _PADDING, top), box.remark, "right", ink)
    else:
        canvas.write((column.left + _PADDING, below), box.remark, ink=ink)


def _arrows(shape: Rounds, canvas: Canvas, columns: list[_Column], space: float) -> None:
    stage_of = {member: place for place, column in enumerate(columns) for member in column.boxes}
    links = [link for link in shape.links if link.source in stage_of and link.target in stage_of]
    largest = max((link.amount for link in links), default=0) or 1
    for link in sorted(links, key=lambda link: link.marked):
        crossed = columns[stage_of[link.source] : stage_of[link.target] + 1]
        if len(crossed) < 2:  # a loss to one that has already failed carries nothing on
            continue
        source = crossed[0].boxes[link.source]
        target = crossed[-1].boxes[link.target]
        curve = _route(
            crossed, source.top + source.height / 2, target.top + target.height / 2, space
        )
        thickness = 0.6 + 1.4 * max(link.amount / largest, 0)
        canvas.arrow(curve, FAILURE if link.marked else "#8894a6", thickness)


def _route(columns: list[_Column], start: float, end: float, space: float) -> list[Place]:
    """Between the boxes on its way: from behind one, it would seem to come from that bank."""
    first, *between, last = columns
    curve = [(first.left + first.width, start)]

    def bend_to(x: float, y: float) -> None:
        middle = (curve[-1][0] + x) / 2
        curve.extend([(middle, curve[-1][1]), (middle - 3, y), (x, y)])

    for place, column in enumerate(between, 1):
        direct = start + (end - start) * place / (len(between) + 1)
        ways = [box.top - space / 2 for box in column.boxes.values()]
        if not column.more:
            ways += [box.top + box.height + space / 2 for box in column.boxes.values()]
        y = min(ways, key=lambda way: abs(way - direct), default=direct)
        bend_to(column.left, y)
        bend_to(column.left + column.width, y)
    bend_to(last.left, end)
    return curve
