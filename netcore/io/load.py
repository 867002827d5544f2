from netcore.io.catalogue import load_named


def load(data, *, nodes=None, transfers=None):
    return load_named(str(data))
