"""Jobs for the tests, in a module that a job's own process can import."""

from netcore.errors import InputError


def inverse(number, progress):
    progress(0.5, "Half way")
    progress(0.6, "Too soon after the last report")
    if number < 0:
        raise InputError("Give a positive number.")
    return 1 / number


def zeros(count, progress):
    return bytes(count)
