"""No request may do work that grows faster than the data, before a job or after it.

No clock is read. `watch.py` sees what a request runs, `linear.py` lists what it may, and `data.py`
has a system that counts as large once the threshold is scaled down to it.
"""
