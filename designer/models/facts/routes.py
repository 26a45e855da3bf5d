"""Routes as `via` writes them: <1185>OLTEN=8500218*BUCHS<1181>(INNSBRUCK/MÜNCHEN)."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from designer.support import limits
from designer.support.errors import InputError


@dataclass(frozen=True, slots=True)
class Carrier:
    """The carrier from here on."""

    code: str


@dataclass(frozen=True, slots=True)
class Stop:
    name: str
    code: str = ""


@dataclass(frozen=True, slots=True)
class Alternatives:
    routes: tuple["Route", ...]


@dataclass(frozen=True, slots=True)
class Route:
    steps: tuple[Carrier | Stop | Alternatives, ...]

    def __str__(self) -> str:
        return "".join(self.pieces(codes=True))

    @property
    def text(self) -> str:
        """The route without its station codes."""
        return "".join(self.pieces())

    @property
    def carriers(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(step.code for step in self._flat() if isinstance(step, Carrier)))

    @property
    def stops(self) -> tuple[Stop, ...]:
        return tuple(step for step in self._flat() if isinstance(step, Stop))

    @property
    def coded(self) -> bool:
        """Whether every station has its code, which FCB's structured route needs."""
        return bool(self.stops) and all(stop.code for stop in self.stops)

    @property
    def back(self) -> "Route":
        """The same way in the other direction. A carrier still ends at the station where the next takes over."""
        carriers = [step for step in self.steps if isinstance(step, Carrier)]
        steps: list[Carrier | Stop | Alternatives] = [carriers.pop()] if carriers else []
        taking_over: list[Carrier] = []
        for step in reversed(self.steps):
            if isinstance(step, Carrier):
                taking_over = [carriers.pop()] if carriers else []
                continue
            turned = step if isinstance(step, Stop) else Alternatives(tuple(way.back for way in step.routes))
            steps += [turned, *taking_over]
            taking_over = []
        return Route((*steps, *taking_over))

    def pieces(self, *, codes: bool = False, gap: str = "") -> list[str]:
        """The text in pieces that end where a line may end. `gap` goes around each carrier."""
        pieces: list[str] = []
        lead = ""
        for step in self.steps:
            if isinstance(step, Carrier):
                lead += f"<{step.code}>{gap}"
                continue
            if isinstance(step, Stop):
                new = [f"{step.name}={step.code}" if codes and step.code else step.name]
            else:
                new = []
                for route in step.routes:
                    new += route.pieces(codes=codes, gap=gap)
                    new[-1] += "/"
                new[0] = "(" + new[0]
                new[-1] = new[-1][:-1] + ")"
            if pieces:
                pieces[-1] += gap if lead else "*"
            pieces += [lead + new[0], *new[1:]]
            lead = ""
        if lead and pieces:
            pieces[-1] += gap
        return [*pieces, lead.rstrip()] if lead else pieces

    def _flat(self) -> Iterator[Carrier | Stop]:
        for step in self.steps:
            if isinstance(step, Alternatives):
                for route in step.routes:
                    yield from route._flat()
            else:
                yield step


_CARRIER = re.compile(r"<\s*([0-9]{1,4})\s*>")
_CODED = re.compile(r"(.*?)\s*=\s*([0-9]+)")


def parse_route(text: str) -> Route:
    return _route(" ".join(text.split()), 0)


def _route(text: str, depth: int) -> Route:
    if depth > limits.NESTING:
        raise InputError(f"its alternatives nest deeper than {limits.NESTING}.")
    steps: list[Carrier | Stop | Alternatives] = []
    for piece in filter(None, map(str.strip, _split(text, "*"))):
        if carrier := _CARRIER.fullmatch(piece):
            steps.append(Carrier(carrier[1].zfill(4)))
        elif piece[0] == "(" and piece[-1] == ")" and _closes_at(piece) == len(piece) - 1:
            routes = tuple(_route(option, depth + 1) for option in _split(piece[1:-1], "/"))
            if not all(route.steps for route in routes):
                raise InputError(f'"{piece}" has an empty alternative. Write it like (INNSBRUCK/MÜNCHEN).')
            steps.append(Alternatives(routes))
        elif "<" in piece or ">" in piece:
            raise InputError(f'"{piece}" is no carrier. Write its RICS code like <1185>.')
        elif "=" in piece:
            if not (coded := _CODED.fullmatch(piece)) or not coded[1] or "=" in coded[1]:
                raise InputError(f'"{piece}" is no station with its code. Write it like OLTEN=8500218.')
            steps.append(Stop(coded[1], coded[2]))
        else:
            steps.append(Stop(piece))
    return Route(tuple(steps))


def _split(text: str, separator: str) -> list[str]:
    """Split outside brackets. Between stations, a carrier is a piece of its own."""
    pieces, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if depth < 0:
            break
        between_stations = not depth and separator == "*"
        if not depth and character == separator:
            pieces.append("")
        elif between_stations and character == "<":
            pieces.append(character)
        else:
            pieces[-1] += character
            if between_stations and character == ">":
                pieces.append("")
    if depth:
        raise InputError("its brackets don't pair up. Write alternatives like (INNSBRUCK/MÜNCHEN).")
    return pieces


def _closes_at(text: str) -> int:
    depth = 0
    for index, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if not depth:
            return index
    return -1
