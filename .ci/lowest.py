"""Print the lowest versions that pyproject.toml allows, as constraints for pip."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
if project["requires-python"] != f">={sys.version_info.major}.{sys.version_info.minor}":
    print("The lowest versions are not tried: they have wheels only for the lowest Python.", file=sys.stderr)
    sys.exit()
for dependency in project["dependencies"]:
    if not (floor := re.fullmatch(r"([\w-]+)(?:\[\w+\])?>=([\d.]+)", dependency)):
        sys.exit(f"{dependency} has no plain floor")
    print(f"{floor[1]}=={floor[2]}")
