"""Record the public names of the Python kit, or hold it to a record.

    kitnames.py FOLDER record         prints the record of the kit in FOLDER
    kitnames.py FOLDER check RECORD   fails if the kit breaks code that used RECORD
"""

import importlib
import inspect
import json
import pkgutil
import sys
from typing import Any, Iterator

PACKAGE = "mbgm_matroid"
Facts = dict[str, Any]


def describe(thing: Any) -> Facts:
    """Return what callers and subclasses can rely on."""
    facts: Facts = {}
    if inspect.isclass(thing):
        facts["bases"] = [base.__name__ for base in thing.__mro__ if base.__name__[0] != "_"]
        facts["abstract"] = sorted(getattr(thing, "__abstractmethods__", ()))
        thing = thing.__init__
    if inspect.isfunction(thing):
        facts["parameters"] = [
            str(parameter.replace(annotation=parameter.empty))
            for parameter in inspect.signature(thing).parameters.values()
        ]
    return facts


def names() -> Iterator[tuple[str, Any]]:
    """Yield the names of the public modules, and the members of their classes."""
    package = importlib.import_module(PACKAGE)
    modules = [package] + [
        importlib.import_module(f"{PACKAGE}.{found.name}")
        for found in pkgutil.iter_modules(package.__path__) if found.name[0] != "_"
    ]
    for module in modules:
        for name in getattr(module, "__all__", None) or defined(module):
            thing = getattr(module, name)
            yield f"{module.__name__}.{name}", thing
            for member in dir(thing) if inspect.isclass(thing) else ():
                if member[0] != "_" and not hasattr(Exception, member):
                    yield f"{module.__name__}.{name}.{member}", getattr(thing, member)


def defined(module: Any) -> list[str]:
    """Return the public functions, classes and numbers that are a module's own."""
    return [
        name for name, thing in vars(module).items()
        if name[0] != "_" and (
            isinstance(thing, int)
            or callable(thing) and getattr(thing, "__module__", "") == module.__name__
        )
    ]


def breaks(then: Facts, now: Facts) -> Iterator[str]:
    for base in set(then.get("bases", ())) - set(now.get("bases", ())):
        yield f"is no {base}"
    for method in set(now.get("abstract", ())) - set(then.get("abstract", ())):
        yield f"makes subclasses define {method}"
    if "parameters" in then:
        old, new = then["parameters"], now.get("parameters")
        if new is None or new[:len(old)] != old or not all(
            "=" in added or "*" in added for added in new[len(old):]
        ):
            yield f"took {old}, and takes {new}"


def main(folder: str, action: str, record: str = "") -> None:
    sys.path.insert(0, folder)
    if action == "record":
        print(json.dumps({name: describe(thing) for name, thing in names()}, indent=1))
        return
    now = dict(names())
    with open(record, encoding="utf-8") as file:
        faults = [
            f"{name} {fault}" for name, then in json.load(file).items()
            for fault in (breaks(then, describe(now[name])) if name in now else ["is gone"])
        ]
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main(*sys.argv[1:])
