"""A contagion path: a column of named boxes for each round, and arrows for the losses."""

from dataclasses import dataclass

from netcore.analyses.briefing.drawings import Node, Rounds
from netcore.briefing.pictures.canvas import FAILURE, INK, LINE, MUTED, ROLES, RULE, Canvas
from netcore.briefing.pictures.lettering import measured

_PADDING = 3
_LIGHT = ("hit", "plain")


@dataclass
class _Box:
    node: Node
    name: list[str]
    remark: list[str]
    beside: bool
    """Whether the remark shares the name's line."""
    x: float = 0
    y: float = 0

    @property
    def height(self) -> float:
        lines = 1 if self.beside else len(self.name) + len(self.remark)
        return LINE * lines + 2 * _PADDING - 1


def rounds(shape: Rounds, canvas: Canvas, room: float) -> float:
    count = len(shape.stages)
    if not count:
        return LINE
    gap = min(0.2 * canvas.width / max(count - 1, 1), 70)
    width = min((canvas.width - gap * (count - 1)) / count, 190)
    titles = [canvas.lines(stage.title, width, bold=True) for stage in shape.stages]
    top = LINE * max(map(len, titles)) + 9
    columns = [
        {member: _box(canvas, shape.nodes[member], width) for member in stage.members}
        for stage in shape.stages
    ]
    rests = [canvas.lines(stage.more, width) for stage in shape.stages]
    filled = [
        sum(box.height for box in column.values()) + LINE * len(rest)
        for column, rest in zip(columns, rests, strict=True)
    ]
    counts = [max(len(column), 1) for column in columns]
    spare = min((room - top - used) / n for used, n in zip(filled, counts, strict=True))
    space = min(max(spare, 2), 10)
    heights = [used + space * n for used, n in zip(filled, counts, strict=True)]

    for place, column in enumerate(columns):
        x = place * (width + gap)
        canvas.write((x, 1), titles[place], bold=True)
        canvas.line([x, x + width], [top - 5] * 2, RULE, linewidth=1)
        y = top + (max(heights) - heights[place]) / 2
        for box in column.values():
            box.x = x
            box.y = y
            y += box.height + space
        canvas.write((x, y), rests[place], ink=MUTED)
    boxes = {member: box for column in columns for member, box in column.items()}
    _arrows(shape, canvas, boxes, width)
    for box in boxes.values():
        _paint(canvas, box, width)
    return top + max(heights)


def _box(canvas: Canvas, node: Node, width: float) -> _Box:
    room = width - 2 * _PADDING
    name = canvas.lines(node.name, room, bold=True)
    remark = canvas.lines(node.remark, room)
    together = sum(measured(line, True) for line in name) + sum(map(measured, remark))
    return _Box(node, name, remark, beside=together + 8 <= room)


def _paint(canvas: Canvas, box: _Box, width: float) -> None:
    ink = INK if box.node.role in _LIGHT else "white"
    canvas.box((box.x, box.y), width, box.height, ROLES[box.node.role])
    top = box.y + _PADDING - 0.5
    below = canvas.write((box.x + _PADDING, top), box.name, ink=ink, bold=True)
    if box.beside:
        canvas.write((box.x + width - _PADDING, top), box.remark, "right", ink)
    else:
        canvas.write((box.x + _PADDING, below), box.remark, ink=ink)


def _arrows(shape: Rounds, canvas: Canvas, boxes: dict[int, _Box], width: float) -> None:
    links = [link for link in shape.links if link.source in boxes and link.target in boxes]
    largest = max((link.amount for link in links), default=0) or 1
    for link in sorted(links, key=lambda link: link.marked):
        source = boxes[link.source]
        target = boxes[link.target]
        if target.x <= source.x:  # a loss to one that has already failed carries nothing on
            continue
        start = (source.x + width, source.y + source.height / 2)
        end = (target.x, target.y + target.height / 2)
        middle = (start[0] + end[0]) / 2
        curve = [start, (middle, start[1]), (middle - 4, end[1]), end]
        thickness = 0.6 + 1.4 * max(link.amount / largest, 0)
        canvas.arrow(curve, FAILURE if link.marked else "#8894a6", thickness)
