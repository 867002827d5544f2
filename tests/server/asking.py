"""Asking for a job as a page does."""

import time

import pytest

from server import jobs


def eventually(condition):
    deadline = time.monotonic() + 90
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.03)
    return found


def pending(work, *arguments, **options):
    with pytest.raises(jobs.Unfinished) as caught:
        jobs.result_of(work, *arguments, **options)
    return caught.value


def outcome(work, *arguments):
    """Polls for the result, or for the words that say why there is none."""

    def ask():
        try:
            return [jobs.result_of(work, *arguments)]
        except jobs.Unfinished as job:
            return job.stopped and [job.stopped]

    return eventually(ask)[0]


def under_way(work, *arguments):
    """Polls until the job itself reports. `held` reports the number of its process."""

    def ask():
        job = pending(work, *arguments)
        return job.done and job

    return eventually(ask)
