"""What `packwatch-cli decode` does, done with python-can and canmatrix.

Usage: reference_decoder.py CANLOG DBC OUTPUT.csv
"""

import contextlib
import logging
import sys
from collections.abc import Iterable, Iterator
from typing import Any

import can

logging.disable(logging.CRITICAL)  # canmatrix lists each format that it lacks as it loads.
import canmatrix.formats  # noqa: E402

Row = tuple[float, str, str, str, str]


def load_messages(dbc: str) -> dict[tuple[int, bool], Any]:
    """By identifier, and whether that has 29 bits. The first of two alike counts."""
    with contextlib.redirect_stdout(None):  # It prints each line that it cannot read.
        frames = canmatrix.formats.loadp_flat(dbc, import_type="dbc").frames
    return {(f.arbitration_id.id, bool(f.arbitration_id.extended)): f for f in reversed(frames)}


def data_frames(log: str) -> Iterator[can.Message]:
    for frame in can.LogReader(log):
        if not frame.is_remote_frame and not frame.is_error_frame:
            yield frame


def decode(frames: Iterable[can.Message], messages: dict[tuple[int, bool], Any]) -> Iterator[Row]:
    for frame in frames:
        message = messages.get((frame.arbitration_id, frame.is_extended_id))
        if message is None or len(frame.data) < message.size:
            continue
        try:
            signals = message.decode(frame.data[: message.size])
        except ValueError:  # A signal reaches past the message's stated length.
            continue
        for name, decoded in signals.items():
            value = decoded.phys_value
            whole = value.is_finite() and abs(value) < 2**64 and value == int(value)
            text = str(int(value)) if whole else f"{float(value):.15g}"
            label = decoded.signal.values.get(decoded.raw_value, "")
            yield frame.timestamp, message.name, name, text, label


def main(log: str, dbc: str, output: str) -> None:
    with open(output, "w", buffering=1 << 16, encoding="utf-8") as file:
        file.write("time_s,message,signal,value,label\n")
        for row in decode(data_frames(log), load_messages(dbc)):
            file.write("%.6f,%s,%s,%s,%s\n" % row)


if __name__ == "__main__":
    main(*sys.argv[1:])
