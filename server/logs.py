"""Logging that holds no data: an exception's message may quote an amount, so it is left out."""

import logging
import traceback

log = logging.getLogger("knockon")


def start_logging() -> None:
    logging.basicConfig(format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)


def log_fault(error: BaseException) -> None:
    frames = "".join(traceback.format_tb(error.__traceback__))
    log.error("Unexpected %s\n%s", type(error).__name__, frames)
