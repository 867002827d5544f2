"""Long sweeps run in part by default, and the rest with `python run.py test -m slow`."""

import pytest


def slow(*values, **options):
    """A case that the default run leaves out."""
    return pytest.param(*values, marks=pytest.mark.slow, **options)


def one_in(step, cases):
    """Every case, of which the default run takes the first, and each `step`-th after it."""
    return [slow(case) if position % step else case for position, case in enumerate(cases)]
