"""The strategy interface, rule files and the published algorithms. The public names are those of `adversary`."""

import glob
import os
import sys

# Python prefers this package to a folder of the user's that has no __init__.py, even if that comes first.
for _folder in (os.path.realpath(os.path.join(entry, __name__)) for entry in sys.path):
    if _folder == os.path.realpath(__path__[0]):
        break
    if glob.glob("**/*.py", root_dir=_folder, recursive=True):
        raise ImportError(
            f"your folder {_folder} clashes with the package {__name__} of adversary. "
            "Put an empty __init__.py into it, or import adversary first."
        )
