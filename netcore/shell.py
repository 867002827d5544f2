"""Words for a command that a reader will paste into sh, PowerShell or cmd."""

import re
import shlex

# In double quotes, sh or PowerShell would run, replace or drop something at each of these.
_EXPANDED = re.compile(r'["`“”„]|!(?![ =]|$)|\$(?![ )]|$)|\\(\\|$)')


def quoted(word: str) -> str:
    """In double quotes, the only kind that all three take, unless those would expand something.

    >>> print(quoted("St. Brendan's"), quoted("US$ m"), quoted("$HOME"))
    "St. Brendan's" "US$ m" '$HOME'
    """
    return shlex.quote(word) if _EXPANDED.search(word) else f'"{word}"'
