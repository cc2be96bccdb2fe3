"""Checks the shape of the source tree, for ./dev lint. Run it from the top of the checkout."""
import re
import sys
from collections import defaultdict
from pathlib import Path

SOURCES = sorted(path for top in ("client", "daemon", "proto")
                 for path in Path(top).rglob("*.[ch]"))
DAEMON_FOLDERS = re.findall(r"^subdir\('(\w+)'\)", Path("daemon/meson.build").read_text(), re.M)


def may_include(source, header):
    if header.parts[0] != source.parts[0]:
        return header.parts[0] == "proto"
    if source.parts[0] != "daemon":
        return True
    return DAEMON_FOLDERS.index(header.parts[1]) <= DAEMON_FOLDERS.index(source.parts[1])


def upward_includes():
    for source in SOURCES:
        for header in re.findall(r'^#include "(.*)"', source.read_text(), re.M):
            if not may_include(source, Path(header)):
                yield f"{source}: may not include {header}; see docs/architecture.md"


def repeated(kind, pairs):
    owners = defaultdict(set)
    for name, owner in pairs:
        owners[name].add(str(owner))
    return [f"the {kind} {name} is used twice: {', '.join(sorted(paths))}"
            for name, paths in owners.items() if len(paths) > 1]


def repeated_file_names():
    paths = [path for path in SOURCES if path.stem != "main"]
    return repeated("file name", ((path.stem, path.parent) for path in paths))


def repeated_structs(top):
    """Only one of gpiolib_v1.c and gpiolib_v2.c is built."""
    paths = [path for path in SOURCES
             if path.parts[0] in (top, "proto") and path.name != "gpiolib_v1.c"]
    return repeated("struct", ((name, path) for path in paths
                               for name in re.findall(r"\bstruct (\w+) \{", path.read_text())))


def tests_that_import_tests():
    return [f"{path}: imports another test; move what they share into a helper module"
            for path in Path("tests").rglob("*.py")
            if re.search(r"^(from|import) test_", path.read_text(), re.M)]


def main():
    faults = [*upward_includes(), *repeated_file_names(), *tests_that_import_tests(),
              *repeated_structs("client"), *repeated_structs("daemon")]
    for fault in faults:
        print(fault, file=sys.stderr)
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
