"""Jobs for the tests, in a module that a job's own process can import."""

import os
import subprocess
import sys
import time

from netcore.errors import InputError


def inverse(number, progress):
    progress(0.5, "Half way")
    if number < 0:
        raise InputError("Give a positive number.")
    return 1 / number


def zeros(count):
    return bytes(count)


def parent(label):
    return os.getppid()


def process(label):
    return os.getpid()


def held(gate, progress):
    """Runs until that file exists."""
    while not gate.exists():
        progress(0.5, str(os.getpid()))
        time.sleep(0.02)
    return os.getppid()


def deaf_with_a_child(progress):
    child = subprocess.Popen([sys.executable, "-S", "-c", "import time; time.sleep(100)"])
    progress(0.5, f"{os.getpid()} {child.pid}")
    time.sleep(100)


def surroundings():
    print("A library's chatter", flush=True)
    is_null = os.path.samestat(os.fstat(0), os.stat(os.devnull))
    return {"input is null": is_null, "input": sys.stdin.read()}


def priority_and_group():
    return os.nice(0), os.getpgrp() == os.getpid()


def hoard(megabytes):
    hoard.kept = b"x" * (megabytes * 2**20)
    return os.getpid()


def crash():
    os._exit(9)
