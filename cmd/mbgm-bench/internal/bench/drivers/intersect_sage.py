"""Print the size of an instance's intersection, and the seconds SageMath took to find it.

Usage: sage -python intersect_sage.py INSTANCE
"""

import importlib
import json
import sys
import time
from typing import Any

# SageMath has no type information, and only its own Python can import it.
sage = importlib.import_module("sage.all")
unions = importlib.import_module("sage.matroids.union_matroid")


def matroid(spec: dict[str, Any]) -> Any:
    if spec["type"] == "graphic":
        edges = [(u, v, element) for element, (u, v) in enumerate(spec["edges"])]
        return sage.Matroid(sage.Graph(edges, loops=True, multiedges=True))
    if spec["type"] == "partition" and set(spec["capacity"]) == {1}:
        parts: dict[int, list[int]] = {}
        for element, part in enumerate(spec["parts"]):
            parts.setdefault(part, []).append(element)
        return unions.PartitionMatroid(list(parts.values()))
    raise SystemExit("only graphic matroids, and partition matroids of capacity 1, are compared")


def main(path: str) -> None:
    with open(path, encoding="utf-8") as file:
        instance = json.load(file)
    first, second = matroid(instance["first"]), matroid(instance["second"])
    start = time.perf_counter()
    common = first.intersection_unweighted(second)
    print(json.dumps({"size": len(common), "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main(sys.argv[1])
