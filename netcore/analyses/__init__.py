"""A file for each question that Knockon answers, and the only home of its sentences and labels.

Pages, downloads, commands and briefings all put a `Question` to an `Analysis`, and lay out the
`Answer`, so none of them can refuse, default, label or warn differently from another.
"""
