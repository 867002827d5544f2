"""How far can one period's map be trusted?"""

from dataclasses import replace

from netcore.analyses.answer import Answer
from netcore.analyses.modules.checks import CHECKS
from netcore.analyses.modules.stability import STABILITY
from netcore.analyses.question import Analysis, Question, parameters_of


def _work(question: Question) -> Answer[None]:
    stability = question.answer(STABILITY)
    checks = question.answer(CHECKS)
    return replace(stability, tables={**stability.tables, **checks.tables})


CERTAINTY = Analysis("modules-certainty", _work, parameters_of(STABILITY, CHECKS))
