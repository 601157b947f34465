"""The tree: immutable nodes, named as in `package:kernel`.

Variables and labels are referred to by name, and scoped lexically. `names.py` says how
declarations are named. The JSON form and its schema are derived from the annotations here.
"""

from machine.kernel.syntax.nodes.code import *  # noqa: F403
from machine.kernel.syntax.nodes.declarations import *  # noqa: F403
