"""Jobs that run in the test's own process, when the test waits for them.

The call and its result are still pickled, and pass through the cache. What is spared is a fresh
Python, and the drawing of a page at each poll. tests/server and tests/browser use real processes.
"""

from server import job_process
from server.job_pool import Pool


class QueuedJobs:
    def __init__(self, monkeypatch):
        self._pools = set()
        monkeypatch.setattr(Pool, "_wake", lambda pool: self._pools.add(pool))

    @property
    def waiting(self):
        return [job for pool in self._pools for job in pool._queue()]

    def finish(self):
        for pool in list(self._pools):
            for job in pool._queue():
                if not pool._dropped(job):
                    job.settle(job_process.answer(job.call, job.report))
                    pool._end(job)
