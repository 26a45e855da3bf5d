"""What a designer does to the frames of a page design, as pure functions. Locked frames stay as they are."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from typing import Literal

from designer.models.design.page import Frame, PageDesign
from designer.models.edits.arrange import Edge, free_name
from designer.support.errors import InputError
from designer.support.limits import FRAMES

Area = tuple[float, float, float, float]  # left, top, width and height in mm, as the frame is laid out
Shift = tuple[float, float]
Stacking = Literal["front", "forward", "backward", "back"]
ONCE_A_TICKET = ("symbol", "grid")
_PASTE_STEP = 5.0  # mm
# For each edge: the axis, and how far along the frame the edge lies.
_EDGES = {
    "left": (0, 0.0),
    "centre": (0, 0.5),
    "right": (0, 1.0),
    "top": (1, 0.0),
    "middle": (1, 0.5),
    "bottom": (1, 1.0),
}


def add(page: PageDesign, frame: Frame) -> tuple[PageDesign, str]:
    """The page with a new frame on top, and the name that it got."""
    _check_room(page, 1)
    name = free_name(frame.name, [each.name for each in page.frames])
    return page.changed(frames=(*page.frames, frame.model_copy(update={"name": name}))), name


def change(page: PageDesign, names: Collection[str], /, **attributes: object) -> PageDesign:
    return _put(page, [frame.changed(**attributes) for frame in _loose(page, names)])


def rename(page: PageDesign, old: str, new: str) -> PageDesign:
    """Rename a frame. Those that follow it still do."""
    if not new.strip():
        raise InputError("It needs a name.")
    frames = [
        frame.changed(
            name=new if frame.name == old else frame.name,
            follows=[new if name == old else name for name in frame.follows],
        )
        for frame in page.frames
    ]
    return page.changed(frames=frames)


def with_followers(page: PageDesign, names: Iterable[str]) -> set[str]:
    """The names, and those of all frames that these carry along."""
    carried = set(names)
    while more := {frame.name for frame in page.frames if not carried.isdisjoint(frame.follows)} - carried:
        carried |= more
    return carried


def possible_leaders(page: PageDesign, name: str) -> list[str]:
    barred = with_followers(page, [name])
    return [each.name for each in page.frames if not (each.name in barred or each.repeat or each.is_numbered)]


def move(page: PageDesign, shifts: Mapping[str, Shift], pages: int = 0) -> PageDesign:
    """Shift frames, also by so many pages. A frame that follows another changes its gap instead."""
    shifts = {frame.name: shifts[frame.name] for frame in _loose(page, shifts)}
    leaders = {frame.name: frame.follows for frame in page.frames}

    @cache
    def carried(name: str) -> float:
        """How far down the frames that it follows take this one."""
        ways = (shifts[each][1] if each in shifts else carried(each) for each in leaders[name])
        return max(ways, key=abs, default=0)

    moved = []
    for frame in _loose(page, shifts):
        across, down = shifts[frame.name]
        place = {"gap": frame.gap + down - carried(frame.name)} if frame.follows else {"y": frame.y + down}
        number = frame.page if frame.follows or frame.repeat else max(frame.page + pages, 1)
        moved.append(frame.changed(page=number, **_rounded(place | {"x": frame.x + across})))
    return _put(page, moved)


def resize(page: PageDesign, name: str, before: Area, after: Area) -> PageDesign:
    """Give a frame that is laid out at `before` the place `after`. A side that keeps its length isn't set."""
    page = move(page, {name: (after[0] - before[0], after[1] - before[1])})
    sides = zip(("width", "height"), before[2:], after[2:], strict=True)
    return change(page, [name], **_rounded({side: new for side, old, new in sides if abs(new - old) > 0.005}))


def align(page: PageDesign, areas: Mapping[str, Area], edge: Edge) -> PageDesign:
    """Several frames line up with each other, and a single frame or group with the page's margins."""
    units = _units(page, areas)
    whole = bounds(areas.values()) if len(units) > 1 else within_margins(page)
    axis, share = _EDGES[edge]
    goal = whole[axis] + share * whole[axis + 2]
    ways = {names: goal - area[axis] - share * area[axis + 2] for names, area in units.items()}
    return _move_along(page, axis, ways)


def distribute(page: PageDesign, areas: Mapping[str, Area], *, across: bool) -> PageDesign:
    """Make the gaps between frames equal. The first and the last stay."""
    axis = 0 if across else 1
    units = sorted(_units(page, areas).items(), key=lambda unit: unit[1][axis])
    if len(units) < 3:
        raise InputError("Select three or more frames to distribute. A group counts as one.")
    whole = bounds(areas.values())
    gap = (whole[axis + 2] - sum(area[axis + 2] for _, area in units)) / (len(units) - 1)
    ways, start = {}, whole[axis]
    for names, area in units:
        ways[names] = start - area[axis]
        start += area[axis + 2] + gap
    return _move_along(page, axis, ways)


def group(page: PageDesign, names: Collection[str]) -> PageDesign:
    if len(names) < 2:
        raise InputError("Select two or more frames to group.")
    return _set(page, names, group=free_name("group", [frame.group for frame in page.frames]))


def ungroup(page: PageDesign, names: Collection[str]) -> PageDesign:
    return _set(page, with_groups(page, names), group="")


def with_groups(page: PageDesign, names: Iterable[str]) -> list[str]:
    """The names, and those of all frames that share a group with one of them."""
    names = list(names)
    groups = {frame.group for frame in page.frames if frame.name in names} - {""}
    return list(dict.fromkeys([*names, *(frame.name for frame in page.frames if frame.group in groups)]))


def restack(page: PageDesign, names: Collection[str], to: Stacking) -> PageDesign:
    """Bring frames to the front or the back, or one step toward it."""
    step = 1 if to in ("front", "forward") else -1
    frames = list(page.frames[::step])
    if to in ("front", "back"):
        frames.sort(key=lambda frame: frame.name in names)
    else:
        for index in reversed(range(len(frames) - 1)):
            if frames[index].name in names and frames[index + 1].name not in names:
                frames[index], frames[index + 1] = frames[index + 1], frames[index]
    return page.changed(frames=frames[::step])


def lock(page: PageDesign, names: Collection[str], locked: bool) -> PageDesign:
    return _set(page, names, locked=locked)


def remove(page: PageDesign, names: Collection[str]) -> PageDesign:
    """Remove frames. One that followed a removed frame follows that frame's leaders, or takes its place."""
    frames = {frame.name: frame for frame in page.frames}
    for name in [frame.name for frame in _loose(page, names)]:
        gone = frames.pop(name)
        for frame in [each for each in frames.values() if name in each.follows]:
            leaders = [each for each in dict.fromkeys((*frame.follows, *gone.follows)) if each != name]
            place = {} if leaders else {"y": gone.y, "page": gone.page}
            frames[frame.name] = frame.changed(follows=leaders, **place)
    return page.changed(frames=tuple(frames.values()))


def copy(page: PageDesign, areas: Mapping[str, Area]) -> tuple[Frame, ...]:
    """These frames on their own. One whose leaders stay behind gets the place at which it is laid out."""
    copies = []
    for frame in page.frames:
        if frame.name in areas and frame.kind not in ONCE_A_TICKET:
            leaders = [name for name in frame.follows if name in areas]
            leaders = [name for name in leaders if _kind(page, name) not in ONCE_A_TICKET]
            place = _rounded({"y": areas[frame.name][1]}) if frame.follows else {}
            copies.append(frame.changed(follows=leaders, locked=False, **place))
    if not copies:
        raise InputError("A ticket has one symbol and one grid, so they can't be copied.")
    return tuple(copies)


def paste(page: PageDesign, frames: Sequence[Frame], *, aside: bool = True) -> tuple[PageDesign, list[str]]:
    """Add copied frames, and return their new names. With `aside` they avoid lying exactly on their like."""
    _check_room(page, len(frames))
    names = _new_names([frame.name for frame in frames], {frame.name for frame in page.frames})
    groups = _new_names([each.group for each in frames if each.group], {each.group for each in page.frames})
    taken, step = {(frame.kind, frame.x, frame.page) for frame in page.frames}, 0.0
    while aside and any((frame.kind, round(frame.x + step, 2), frame.page) in taken for frame in frames):
        step += _PASTE_STEP
    added = [
        frame.changed(
            name=names[frame.name],
            group=groups.get(frame.group, ""),
            follows=[names[name] for name in frame.follows],
            **_rounded({"x": frame.x + step, "y": frame.y + step}),
        )
        for frame in frames
    ]
    return page.changed(frames=(*page.frames, *added)), list(names.values())


def bounds(areas: Iterable[Area]) -> Area:
    """The smallest area that contains all the areas."""
    corners = [(x, y, x + width, y + height) for x, y, width, height in areas]
    lefts, tops, rights, bottoms = zip(*corners, strict=True)
    return min(lefts), min(tops), max(rights) - min(lefts), max(bottoms) - min(tops)


def within_margins(page: PageDesign) -> Area:
    (width, height), (left, top, right, bottom) = page.paper_size, page.margins
    return left, top, width - left - right, height - top - bottom


def _check_room(page: PageDesign, more: int) -> None:
    if len(page.frames) + more > FRAMES:
        raise InputError(f"A page design has at most {FRAMES} frames. Remove some first.")


def _units(page: PageDesign, areas: Mapping[str, Area]) -> dict[tuple[str, ...], Area]:
    """What moves as one, with its area: each group, and each frame that is in none."""
    members: dict[tuple[str, str], list[str]] = {}
    for frame in page.frames:
        if frame.name in areas:
            members.setdefault((frame.group, "" if frame.group else frame.name), []).append(frame.name)
    return {tuple(names): bounds(areas[name] for name in names) for names in members.values()}


def _move_along(page: PageDesign, axis: int, ways: Mapping[tuple[str, ...], float]) -> PageDesign:
    return move(page, {name: (0, way) if axis else (way, 0) for names, way in ways.items() for name in names})


def _new_names(wanted: Iterable[str], taken: set[str]) -> dict[str, str]:
    names = {}
    for name in dict.fromkeys(wanted):
        names[name] = free_name(name, taken)
        taken.add(names[name])
    return names


def _kind(page: PageDesign, name: str) -> str:
    return next(frame.kind for frame in page.frames if frame.name == name)


def _rounded(lengths: Mapping[str, float]) -> dict[str, float]:
    return {name: round(length, 2) for name, length in lengths.items()}


def _loose(page: PageDesign, names: Collection[str]) -> list[Frame]:
    return [frame for frame in page.frames if frame.name in names and not frame.locked]


def _set(page: PageDesign, names: Collection[str], /, **attributes: object) -> PageDesign:
    """Set attributes, of locked frames too."""
    return _put(page, [frame.changed(**attributes) for frame in page.frames if frame.name in names])


def _put(page: PageDesign, frames: Iterable[Frame]) -> PageDesign:
    new = {frame.name: frame for frame in frames}
    return page.changed(frames=tuple(new.get(frame.name, frame) for frame in page.frames))
