"""Jobs that run in the test's own process, when the test waits for them.

The call and its result still pass through the cache. What is spared is a fresh Python for each
job, and the drawing of a page at each poll. tests/server and tests/browser use real processes.
"""

from contextlib import nullcontext
from types import SimpleNamespace

from server import job_process, jobs, supervisor


class QueuedJobs:
    def __init__(self, monkeypatch):
        self._waiting = []
        monkeypatch.setattr(jobs, "threading", SimpleNamespace(Thread=self._thread))
        monkeypatch.setattr(jobs, "LEASE_SECONDS", 600)  # nobody renews a lease in the queue
        monkeypatch.setattr(supervisor, "_launch", self._run_here)

    def finish(self):
        while self._waiting:
            supervisor.supervise(*self._waiting.pop(0))

    def _thread(self, target, args, daemon):
        return SimpleNamespace(start=lambda: self._waiting.append(args))

    @staticmethod
    def _run_here(key):
        code = job_process.main(key)
        return nullcontext(SimpleNamespace(poll=lambda: code, returncode=code))
