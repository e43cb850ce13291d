"""An inventory, to show each construct once."""
import os.path as paths
from . import store
from shop import (Item, Price as Cost,)

type Table[Key: str, *Rest] = dict[Key, list]
limit: int = 10 \
    + 2


@store.cached
class Shelf(Item, metaclass=store.Meta):
    async def load(self, /, name: str = "a" 'b', *items, strict, **options) -> None:
        global limit
        async with open(name) as file, store.lock():
            head, *tail = await file.read(*items)
        with (open(name) as one, open(name) as two):
            pass
        for index, *item in enumerate([*tail[1:-1:2]]):
            if not item or (size := len(item)) is None:
                continue
            elif 0 < size <= limit: limit -= 1; break
            else:
                del tail[index]
        while True:
            try:
                yield from (x ** 2 for x in tail if x)
            except* OSError as error:
                raise ValueError() from error
            finally:
                assert (yield), ...
        return [x for x in ()], {x for x in [1]}, {k: v for k, v in {1}}, {1: 2, **options}


def describe(type, key=lambda x, /, *rest: (x, 1) if x else (2 + 3) * 4):
    match = f"{type!r:>{limit}} and {f"{key(type):=3}"}"
    match type:
        case 1 | -2 as number if number:
            return match
        case [None, *rest] | (rest, "a") | (rest):
            pass
        case {"name": Item(0, price=paths.free), **others}:
            pass
