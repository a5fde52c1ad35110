"""Messages as they read through a read-only link, where nothing can be entered or loaded."""

import re

from dashboard.web import workspace
from dashboard.web.view import View

_EDITS = "add|choose|correct|enter|give|hold back|load|paste|set|upload"
_OPENING = r"(?:For|To|Elsewhere)\b[^.,]*, "
_CURE = re.compile(rf"(?<=\.) (?=[A-Z])(?:{_OPENING})?(?i:{_EDITS}) .*?(?:\.(?= |$)|$)")


def worded_for(view: View, text: str) -> str:
    """A message gives the cause and then the cure. A reader who cannot edit is spared the sentences that ask for it.

    The first sentence always stays, and so does advice on reading a figure, such as “Use the range”.
    """
    return _CURE.sub("", text) if workspace.is_read_only(view) else text
