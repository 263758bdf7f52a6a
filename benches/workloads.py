"""The NC programs and the machines that the benchmarks of run.py use. Lengths are in mm."""

import math
from collections.abc import Iterator
from pathlib import Path

Point = tuple[float, float]

# The CNC stores 20 areas of up to 20 blocks each. One area is the workspace, and one block closes the outline.
PROTECTION_AREA_COUNT = 19
EDGE_COUNT = 19

# The protection areas lie in the middles of the square cells of a grid. The workspace surrounds them all.
GRID_COLUMNS = 5
GRID_PITCH = 60.0
PROTECTION_RADIUS = 26.0
WORKSPACE_CENTRE = (150.0, 120.0)
WORKSPACE_RADIUS = 215.0

# The path circles each protection area 2 mm away from it, in blocks of about 0.5 mm.
PATH_RADIUS = 28.0
BLOCKS_PER_CIRCLE = 352
# In turns from the X axis. It points to the corner of the cell at which the path arrives.
CIRCLE_START = 5 / 8

AXIS_NAMES = "XYZUVW"


def as_text(lines: list[str]) -> str:
    """The lines, each with its line ending."""
    return "\n".join(lines) + "\n"


def cell_centre(index: int) -> Point:
    """The centre of the protection area with this index, which counts from 0, row by row."""
    row, column = divmod(index, GRID_COLUMNS)
    return GRID_PITCH * (column + 0.5), GRID_PITCH * (row + 0.5)


def point_on_circle(centre: Point, radius: float, angle: float) -> Point:
    """The angle is in radians, from the X axis."""
    x, y = centre
    return x + radius * math.cos(angle), y + radius * math.sin(angle)


def area_definition(area_id: int, kind: str, centre: Point, radius: float) -> list[str]:
    """The blocks that define a regular polygon. `kind` is WORK or PROT."""
    lines = [f"#CONTROL AREA BEGIN [ID{area_id} {kind} POLY MIN_EXCUR=-50 MAX_EXCUR=50]"]

    # The first corner comes again at the end, to close the outline.
    for corner in [*range(EDGE_COUNT), 0]:
        x, y = point_on_circle(centre, radius, math.tau * corner / EDGE_COUNT)
        lines.append(f"G00 X{x:.3f} Y{y:.3f}")

    lines.append("#CONTROL AREA END")
    return lines


def areas() -> str:
    """A program that defines the workspace and all protection areas, and switches them on."""
    lines = area_definition(1, "WORK", WORKSPACE_CENTRE, WORKSPACE_RADIUS)
    for index in range(PROTECTION_AREA_COUNT):
        lines += area_definition(index + 2, "PROT", cell_centre(index), PROTECTION_RADIUS)

    lines += ["#CONTROL AREA ON ALL", "M30"]
    return as_text(lines)


def lap_points() -> list[Point]:
    """A path from the origin around each protection area in turn, and back. It touches none of them."""
    points: list[Point] = []
    last_y = 0.0
    for index in range(PROTECTION_AREA_COUNT):
        x, y = cell_centre(index)
        corner_x = x - GRID_PITCH / 2
        corner_y = y - GRID_PITCH / 2

        # The borders of the cells are free, so the path follows them to this cell's lower left corner.
        points.append((corner_x, last_y))
        points.append((corner_x, corner_y))

        for step in range(BLOCKS_PER_CIRCLE + 1):
            angle = math.tau * (step / BLOCKS_PER_CIRCLE + CIRCLE_START)
            points.append(point_on_circle((x, y), PATH_RADIUS, angle))

        points.append((corner_x, corner_y))
        last_y = corner_y

    points.append((0, last_y))
    points.append((0, 0))
    return points


def moves(count: int) -> Iterator[str]:
    """The lines of a program with `count` moves, which go round the lap as often as that takes."""
    lap = []
    for index, (x, y) in enumerate(lap_points()):
        # A slow wave, so that all three axes move.
        z = 5 * math.sin(index / 50)
        lap.append(f"X{x:.3f} Y{y:.3f} Z{z:.3f}\n")

    yield "G17 G90 G01 F3000\n"
    for index in range(count):
        yield lap[index % len(lap)]
    yield "M30\n"


def write_moves(path: Path, count: int) -> Path:
    """Writes the program of `moves`, and returns its path."""
    with path.open("w") as file:
        file.writelines(moves(count))
    return path


def axis_list(axis: int) -> str:
    """The list of the axis with this index. It is homed from the start, and has software limits of ±1000 mm."""
    lines = [
        f"kopf.achs_nr {axis + 1}",
        "kenngr.swe_pos 10000000",
        "kenngr.swe_neg -10000000",
        "kenngr.abs_pos_gueltig 1",
    ]
    return as_text(lines)


def channel_list(axes: range) -> str:
    """The list of a channel that has the axes with these indices."""
    lines = [f"gruppe[0].achs_anzahl {len(axes)}"]
    for slot, axis in enumerate(axes):
        lines.append(f"gruppe[0].achse[{slot}].log_achs_nr {axis + 1}")
        lines.append(f"gruppe[0].achse[{slot}].bezeichnung {AXIS_NAMES[slot]}")
    return as_text(lines)


def write_machine(folder: Path, channel_count: int, axis_count: int) -> list[str]:
    """Writes a machine whose axes are spread over its channels. Returns a long move of all axes for each channel."""
    folder.mkdir()
    startup = [f"kanal_anzahl {channel_count}", f"zahl_mds {axis_count}"]

    for axis in range(axis_count):
        startup.append(f"achs_mds[{axis}] axis{axis}.lis")
        (folder / f"axis{axis}.lis").write_text(axis_list(axis))

    long_moves = []
    for channel in range(channel_count):
        axes = range(channel, axis_count, channel_count)
        startup.append(f"sda_mds[{channel}] channel{channel}.lis")
        (folder / f"channel{channel}.lis").write_text(channel_list(axes))

        axis_words = " ".join(f"{name}900" for name in AXIS_NAMES[: len(axes)])
        long_moves.append(f"G01 F10 {axis_words}")

    (folder / "hochlauf.lis").write_text(as_text(startup))
    return long_moves
