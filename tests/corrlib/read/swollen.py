"""Small files that stand for a great deal. The tests and benchmarks/memory.py share them."""

import gzip
import io
import struct
import zipfile

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

TABLE = [["k", "a", "b", "c"], ["x", 31, 12, 47], ["y", 8, 55, 20], ["z", 64, 23, 9]]


def gzipped(piece, megabytes, start=b""):
    """A piece of text over and over. Gzip allows one packed block to follow another."""
    return gzip.compress(start) + gzip.compress(piece * (10**6 // len(piece))) * megabytes


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def xlsx(rows="", *, strings=(), after="", sheets=1):
    """TABLE and more rows, on each of the sheets S0, S1 and so on."""

    def cell(value, address):
        if isinstance(value, str):
            return f'<c r="{address}" t="inlineStr"><is><t>{value}</t></is></c>'
        return f'<c r="{address}"><v>{value}</v></c>'

    table = "".join(
        f'<row r="{i}">{"".join(map(cell, row, [f"{c}{i}" for c in "ABCD"]))}</row>'
        for i, row in enumerate(TABLE, 1)
    )
    kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"

    def links(targets, role):
        each = (f'<Relationship Id="r{i}" Type="{kind}/{role}" Target="{t}"/>' for i, t in targets)
        return f"<Relationships>{''.join(each)}</Relationships>"

    names = "".join(f'<sheet name="S{i}" sheetId="{i + 1}" r:id="r{i}"/>' for i in range(sheets))
    sheet = f"<worksheet><sheetData>{table}{rows}</sheetData>{after}</worksheet>"
    parts = [(i, f"worksheets/{i}.xml") for i in range(sheets)]
    shared = "".join(f"<si><t>{text}</t></si>" for text in strings)
    return zipped(
        {
            "_rels/.rels": links([(0, "xl/workbook.xml")], "officeDocument"),
            "xl/workbook.xml": f'<workbook xmlns:r="{kind}"><sheets>{names}</sheets></workbook>',
            "xl/_rels/workbook.xml.rels": links(parts, "worksheet"),
            "xl/sharedStrings.xml": f"<sst>{shared}</sst>",
            **{f"xl/{part}": sheet for _, part in parts},
        }
    )


def far_cell(column, line):
    return f'<row r="{line}"><c r="{column}{line}"><v>1</v></c></row>'


def ods(*, rows=1, columns=1, down=0, across=0, text="1", sheets=1):
    """One cell, repeated, after some empty rows and columns."""
    row = '<table:table-row table:number-rows-repeated="{}">{}</table:table-row>'.format
    cell = '<table:table-cell table:number-columns-repeated="{}" {}>{}</table:table-cell>'.format
    filled = cell(columns, 'office:value-type="string"', f"<text:p>{text}</text:p>")
    body = row(1, cell(1, 'office:value-type="float" office:value="1"', ""))
    body += row(down + 1, cell(1, "", "")) + row(rows, cell(across + 1, "", "") + filled)
    tables = "".join(f'<table:table table:name="S{i}">{body}</table:table>' for i in range(sheets))
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": "<office:document-content><office:body><office:spreadsheet>"
            f"{tables}</office:spreadsheet></office:body></office:document-content>",
        }
    )


def xls(cells, *, text="word", sheets=1, records=()):
    """The same shared string in all the cells, which are (line, column) pairs; then `records`."""

    def record(kind, content=b""):
        return struct.pack("<HH", kind, len(content)) + content

    def start(kind):
        return record(0x809, struct.pack("<HH12x", 0x600, kind))

    first, *rest = (text[i : i + 8000].encode() for i in range(0, len(text), 8000))
    strings = record(0xFC, struct.pack("<IIHB", 1, 1, len(text), 0) + first)
    strings += b"".join(record(0x3C, b"\0" + part) for part in rest)
    labels = b"".join(record(0xFD, struct.pack("<HH6x", *cell)) for cell in cells)
    labels += b"".join(record(*other) for other in records)
    sheet, head = start(0x10) + labels + record(0x0A), 24 + len(strings) + 15 * sheets
    names = b"".join(
        record(0x85, struct.pack("<I2xBx3s", head + i * len(sheet), 3, b"%03d" % i))
        for i in range(sheets)
    )
    stream = start(5) + names + strings + record(0x0A) + sheet * sheets
    count = max(8, -(-len(stream) // 512))
    tables = count // 127 + 2
    following = [*range(1, count), -2, -2, *[-3] * tables]
    places = [*range(count + 1, count + 1 + tables), *[-1] * (109 - tables)]
    header = struct.pack("<8s16x5H10x", bytes.fromhex("d0cf11e0a1b11ae1"), 62, 3, 0xFFFE, 9, 6)
    header += struct.pack("<8i109i", tables, count, 0, 4096, -2, 0, -2, 0, *places)
    entry = struct.Struct("<64sHBx3i36xiQ").pack
    entries = entry("Root Entry".encode("utf-16-le"), 22, 5, -1, -1, 1, -2, 0)
    entries += entry("Workbook".encode("utf-16-le"), 18, 2, -1, -1, -1, 0, 512 * count)
    table = np.array(following, "<i4").tobytes().ljust(512 * tables, b"\xff")
    return header + stream.ljust(512 * count, b"\0") + entries.ljust(512, b"\0") + table


def parquet(column, width=2):
    file = io.BytesIO()
    table = pa.table({f"q{j}": column for j in range(width)})
    pq.write_table(table, file, compression="zstd", store_schema=False)
    return file.getvalue()


def repeated(texts, count):
    """Some texts in turn, each stored once."""
    return pa.DictionaryArray.from_arrays(np.arange(count, dtype=np.int32) % len(texts), texts)


def one_list(items):
    return pa.ListArray.from_arrays([0, len(items)], items)


def stata(text, count):
    """A long string in every line, stored once."""
    file = io.BytesIO()
    frame = pd.DataFrame({"a": pd.Series([text] * count, dtype=object), "b": 1})
    frame.to_stata(file, version=118, convert_strl=["a"], write_index=False)
    return file.getvalue()
