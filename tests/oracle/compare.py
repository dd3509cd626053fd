"""Holds `packwatch-cli decode` against python-can and canmatrix, on every DBC and CAN log there is.

Usage: compare.py PACKWATCH_CLI DATA_FOLDER
"""

import csv
import io
import math
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import can
from reference_decoder import Row, data_frames, decode, load_messages

# Each value, by its frame's time in steps of 0.1 ms, its message and its signal.
Values = dict[tuple[int, str, str], list[float]]


def by_key(rows: list[Row]) -> Values:
    values: Values = {}
    zero = min((row[0] for row in rows), default=0)
    for time, message, signal, value, _ in rows:
        step = round((time - zero) * 1e4 + 0.005)  # No whole microsecond lies on a boundary.
        values.setdefault((step, message, signal), []).append(float(value))
    return values


def same(ours: float, theirs: float) -> bool:
    return math.isclose(ours, theirs, rel_tol=1e-12, abs_tol=1e-9) or ours != ours != theirs


def compare(cli: str, log: Path, dbc: Path, title: str) -> int:
    """Prints a line, and returns how many values both give but differently."""
    text = subprocess.run([cli, "decode", log, "--dbc", dbc], check=True, capture_output=True)
    rows = list(csv.reader(io.StringIO(text.stdout.decode())))[1:]
    try:
        reference = list(decode(data_frames(str(log)), load_messages(str(dbc))))
    except Exception as error:
        print(f"{title}: {len(rows)} values; the reference cannot read it ({error!r:.70})")
        return 0
    ours = by_key([(float(row[0]), row[1], row[2], row[3], row[4]) for row in rows])
    theirs = by_key(reference)
    both = ours.keys() & theirs.keys()
    wrong = [key for key in both if not any(same(v, theirs[key][-1]) for v in ours[key])]
    line = f"{title}: {len(both) - len(wrong)} agree"
    for what, keys in (
        ("DIFFER", wrong),
        ("only here", ours.keys() - both),
        ("only in the reference", theirs.keys() - both),
    ):
        if keys:
            line += f", {len(keys)} {what} ({Counter(k[2] for k in keys).most_common(1)[0][0]})"
    print(line)
    return len(wrong)


def random_log(dbc: Path, log: Path) -> None:
    """Small bytes are common, so that multiplexers select something."""
    chance = random.Random(1)
    try:
        messages = load_messages(str(dbc))
    except Exception:
        messages = {}
    lines = ["(0.000000) can0 7FF#\n"]
    for (number, extended), message in messages.items():
        for _ in range(60):
            data = bytes(chance.randrange(chance.choice((4, 256))) for _ in range(message.size))
            frame = f"{number:0{8 if extended else 3}X}{'##0' if len(data) > 8 else '#'}"
            lines.append(f"({len(lines) / 1000:.6f}) can0 {frame}{data.hex()}\n")
    log.write_text("".join(lines))


def dbc_of_bytes(log: Path, dbc: Path) -> None:
    """Makes each byte of each frame a signal."""
    lengths: dict[int, int] = {}
    try:
        for frame in data_frames(str(log)):
            number = frame.arbitration_id | frame.is_extended_id << 31
            lengths[number] = min(lengths.get(number, 64), len(frame.data))
    except Exception:
        lengths = {}
    lines = ['VERSION ""\n']
    for number, length in lengths.items():
        lines.append(f"\nBO_ {number} M{number}: {length} X\n")
        lines += [f' SG_ B{i} : {8 * i}|8@1+ (1,0) [0|0] "" X\n' for i in range(length)]
    dbc.write_text("".join(lines))


def main(cli: str, folder: str) -> int:
    data = Path(folder)
    wrong = 0
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        for dbc in sorted(p for p in data.rglob("*") if p.suffix.lower() == ".dbc"):
            random_log(dbc, scratch / "random.log")
            wrong += compare(cli, scratch / "random.log", dbc, dbc.name)
        for log in sorted(p for p in data.rglob("*") if p.suffix in (".asc", ".trc", ".log")):
            own = list(log.parent.glob("*.dbc"))
            dbc_of_bytes(log, scratch / "bytes.dbc")
            wrong += compare(cli, log, own[0] if own else scratch / "bytes.dbc", log.name)
            if not own:
                continue
            with can.BLFWriter(scratch / "copy.blf") as writer:
                for frame in data_frames(str(log)):
                    writer.on_message_received(frame)
            wrong += compare(cli, scratch / "copy.blf", own[0], log.name + " as BLF")
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
