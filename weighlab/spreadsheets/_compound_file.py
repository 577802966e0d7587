"""The container around an xls workbook, which is a small file system of sectors ([MS-CFB])."""

import struct

from weighlab.spreadsheets import cells

_LAST_SECTOR = 0xFFFFFFFA


def workbook_stream(data: bytes) -> bytes:
    shift, directory_start, cutoff, small_table_start, more = struct.unpack_from("<30xH16xI4xII4xI", data)
    size = {9: 512, 12: 4096}[shift]
    sectors = _split(data[size:], size)
    table_sectors = _numbers(data[76:512])
    while more < _LAST_SECTOR and len(table_sectors) < len(sectors) + 109:
        *listed, more = _numbers(sectors[more])
        table_sectors += listed or [more]
    needed = table_sectors[: len(sectors) * 4 // size + 1]
    table = _numbers(b"".join(sectors[number] for number in needed if number < _LAST_SECTOR))
    directory = _split(_chain(sectors, table, directory_start), 128)
    entries = {
        entry[:64].decode("utf-16-le", "replace").split("\0")[0].lower(): entry for entry in directory[::-1]
    }
    start, length = struct.unpack_from("<116xII", entries.get("workbook") or entries["book"])
    if length < cutoff:  # A short stream lies in 64-byte sectors inside the root's stream.
        root = _chain(sectors, table, struct.unpack_from("<116xI", directory[0])[0])
        sectors, table = _split(root, 64), _numbers(_chain(sectors, table, small_table_start))
    return _chain(sectors, table, start)[:length]


def _chain(sectors: list[bytes], table: list[int], number: int) -> bytes:
    found: list[bytes] = []
    while number < _LAST_SECTOR:
        if len(found) > len(sectors):
            raise cells.unreadable()
        found.append(sectors[number])
        number = table[number]
    return b"".join(found)


def _split(data: bytes, size: int) -> list[bytes]:
    return [data[start : start + size] for start in range(0, len(data), size)]


def _numbers(data: bytes) -> list[int]:
    return [number for (number,) in struct.iter_unpack("<I", data[: len(data) // 4 * 4])]
