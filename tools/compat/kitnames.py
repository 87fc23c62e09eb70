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
        parameters = facts["parameters"] = []
        for parameter in inspect.signature(thing).parameters.values():
            starred = any(earlier.startswith("*") for earlier in parameters)
            if parameter.kind == parameter.KEYWORD_ONLY and not starred:
                parameters.append("*")
            parameters.append(str(parameter.replace(annotation=parameter.empty)))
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


def split(parameters: list[str]) -> tuple[list[str], set[str]]:
    """Return the parameters before the first with a star, and the rest in no order."""
    for at, parameter in enumerate(parameters):
        if parameter.startswith("*"):
            return parameters[:at], set(parameters[at:]) - {"*"}
    return parameters, set()


def accepts(old: list[str], new: list[str]) -> bool:
    """Say whether every call that fits the old parameters fits the new ones."""
    (old_first, old_rest), (new_first, new_rest) = split(old), split(new)
    added = new_first[len(old_first):]
    shifts_args = added and any(one.count("*") == 1 for one in old_rest)
    return (
        new_first[:len(old_first)] == old_first and old_rest <= new_rest and not shifts_args
        and all("=" in one or "*" in one for one in (*added, *new_rest - old_rest))
    )


def breaks(then: Facts, now: Facts) -> Iterator[str]:
    for base in set(then.get("bases", ())) - set(now.get("bases", ())):
        yield f"is no {base}"
    for method in set(now.get("abstract", ())) - set(then.get("abstract", ())):
        yield f"makes subclasses define {method}"
    if "parameters" in then:
        old, new = then["parameters"], now.get("parameters")
        if new is None or not accepts(old, new):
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
