"""How close is the edge? Every tipping point, beside what lies past that of one scenario."""

from dataclasses import replace

from netcore.analyses.answer import Answer
from netcore.analyses.policy.failure_map import map_picture
from netcore.analyses.policy.runs import triggers_of
from netcore.analyses.policy.staircase import STAIRCASE
from netcore.analyses.policy.tipping import TIPPING
from netcore.analyses.question import Analysis, Question
from netcore.contagion.shock import TRIGGER

_MOST_NODES_MAPPED_IN_FULL = 150


def _work(question: Question) -> Answer[None]:
    tipping = question.answer(TIPPING)
    pictures = {**tipping.pictures, **question.answer(STAIRCASE).pictures}
    pictures["map"] = map_picture(question, triggers_of(question))
    if len(question.network) <= _MOST_NODES_MAPPED_IN_FULL:
        pictures["map-all"] = map_picture(question, None)
    return replace(tipping, pictures=pictures)


EDGE = Analysis("edge", _work, (TRIGGER, *TIPPING.parameters), needs=("capital",))
