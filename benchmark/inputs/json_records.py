#!/usr/bin/env python3
"""json_records.py SIZE_MB OUT [SEED]: write an indented array of records, as a web service might."""
import json
import random
import sys
from typing import Any

from pascal import WORDS


def value(rng: random.Random, depth: int) -> Any:
    roll = rng.random()
    if roll < 0.12 and depth < 4:
        return record(rng, depth + 1)
    if roll < 0.22 and depth < 4:
        return [value(rng, depth + 1) for _ in range(rng.randrange(6))]
    if roll < 0.6:
        return " ".join(rng.choices(WORDS, k=rng.randint(1, 6))) + rng.choice(["", "", "", '\n"é"'])
    return rng.choice([rng.randrange(100_000), rng.randrange(100), round(rng.random() * 1000, 3), True, False, None])


def record(rng: random.Random, depth: int) -> dict[str, Any]:
    return {"_".join(rng.sample(WORDS, rng.randint(1, 2))): value(rng, depth) for _ in range(rng.randint(2, 8))}


def main() -> None:
    size, rng = float(sys.argv[1]) * 1e6, random.Random(int(sys.argv[3]) if len(sys.argv) > 3 else 1)
    records: list[str] = []
    while size > 0:
        records.append(json.dumps(record(rng, 0), indent=2))
        size -= len(records[-1]) + 2
    with open(sys.argv[2], "w", encoding="ascii") as out:
        out.write("[" + ",\n".join(records) + "]\n")


if __name__ == "__main__":
    main()
