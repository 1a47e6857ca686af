"""A CSV or Parquet file of respondents, read a block at a time."""

import codecs
import io
import os
import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet as pq

from ...._core.labels import Floats, as_labels, quote
from ...._core.messages import DataError, Notice
from ...._read import preview
from ...._read.base.options import validate
from .coding import Codes, numbers

READ_OPTIONS = ("separator", "encoding", "decimal", "missing", "skip_rows")
BLOCK_ROWS = 2**16
_BLOCK_CELLS = 2**22
# Arrow reads 32 of these ahead, and no line may be longer than one.
_CHUNK_BYTES = 2**19
_HEAD_BYTES = 2**18
_UNSTREAMABLE = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"$FL2", b"$FL3", b"<stata_dta>")


class SurveyFile:
    """A file whose first line names the variables, and whose other lines are respondents."""

    def __init__(self, path: str | os.PathLike[str], options: Mapping[str, object] | None) -> None:
        if not isinstance(options, Mapping | None):
            raise DataError("read_options must be a dict, such as {'separator': ';'}.")
        self.path, self.options = Path(path), validate(options or {})
        if others := [name for name in self.options if name not in READ_OPTIONS]:
            raise DataError(
                f"The reading option {others[0]} does not apply to a streamed file. Those that "
                f"do are {', '.join(READ_OPTIONS)}."
            )
        self.notices: list[Notice] = []
        try:
            if self.path.exists() and not self.path.is_file():
                raise DataError("Streaming reads a file twice, so it cannot be a pipe or a folder.")
            with self.path.open("rb") as file:
                start = file.read(4096)
        except OSError as error:
            raise DataError(f"{self.path} cannot be read: {error.strerror}.") from error
        if start.startswith(_UNSTREAMABLE):
            raise DataError(
                "Only CSV and Parquet files can be streamed. Save this one as either, or read "
                "it whole."
            )
        self.is_parquet = start.startswith(b"PAR1") and b"\0" in start
        self._compression = "gzip" if start.startswith(b"\x1f\x8b") else None
        #: For each categorical column of a Parquet file, whether it is ordered.
        self.categorical: dict[str, bool] = {}
        try:
            names = self._parquet_names() if self.is_parquet else self._text_names()
        except (pa.ArrowException, OSError, UnicodeError) as error:
            raise self._as_data_error(error) from error
        self.names = as_labels(pd.Index(names, dtype="str"), "variable")

    def blocks(self, names: Collection[str], numeric: Collection[str]) -> Iterator["Lines"]:
        """Read these columns in blocks. Those not in `numeric` are read as coded answers."""
        height, done = max(1, min(BLOCK_ROWS, _BLOCK_CELLS // len(names))), 0
        source = self._parquet if self.is_parquet else self._text
        waiting: list[pa.RecordBatch] = []
        try:
            for batch in source(list(names), [name for name in names if name not in numeric]):
                waiting.append(batch)
                if sum(map(len, waiting)) >= height:
                    table, waiting = pa.Table.from_batches(waiting), []
                    yield Lines(self, table, done)
                    done += len(table)
        except (pa.ArrowException, OSError, UnicodeError) as error:
            raise self._as_data_error(error) from error
        if sum(map(len, waiting)):
            yield Lines(self, pa.Table.from_batches(waiting), done)

    def _parquet_names(self) -> list[str]:
        schema = pq.read_schema(self.path)
        index = (schema.pandas_metadata or {}).get("index_columns", ())
        self.categorical = {
            f.name: f.type.ordered for f in schema if pa.types.is_dictionary(f.type)
        }
        return [name for name in schema.names if name not in index]

    def _parquet(self, names: list[str], answers: list[str]) -> Iterator[pa.RecordBatch]:
        flat = {field.name for field in pq.read_schema(self.path) if not field.type.num_fields}
        if nested := [name for name in names if name not in flat]:
            raise DataError(
                f"{quote(nested[:1])} holds lists or other collections. Give one answer to a cell."
            )
        # Buffered, or Arrow would hold a whole row group, and that can be the whole file.
        with pq.ParquetFile(
            self.path, read_dictionary=answers, pre_buffer=False, buffer_size=2**16
        ) as file:
            yield from file.iter_batches(BLOCK_ROWS // 4, columns=names, use_threads=False)

    def _text_names(self) -> list[str]:
        with pa.input_stream(self.path, self._compression) as stream:
            head = stream.read(_HEAD_BYTES)
        if len(head) == _HEAD_BYTES and b"\0" not in head:
            head = head[: max(head.rfind(b"\n"), head.rfind(b"\r")) + 1] or head
        given: dict[str, Any] = {name: self.options.get(name) for name in ("separator", "encoding")}
        guessed: Any = preview(io.BytesIO(head), max_lines=1, **given).options
        self._separator, self._encoding = guessed["separator"], guessed["encoding"]
        if self._separator == " ":
            raise DataError("Cells separated by spaces cannot be streamed. Save the file as CSV.")
        if not given["encoding"] and not codecs.lookup(self._encoding).name.startswith("utf"):
            text = f"The file does not state its encoding. It was read as {self._encoding}."
            self.notices.append(Notice(text=text))
        with self._open(None, pyarrow.csv.ConvertOptions(check_utf8=False)) as reader:
            return [name.strip() or f"Column {j + 1}" for j, name in enumerate(reader.schema.names)]

    def _open(self, names: list[str] | None, convert: Any) -> Any:
        reading = pyarrow.csv.ReadOptions(
            use_threads=False,
            block_size=_CHUNK_BYTES,
            encoding=self._encoding,
            skip_rows=self.options.get("skip_rows", 0),
            column_names=names,
            skip_rows_after_names=int(names is not None),
        )
        parsing = pyarrow.csv.ParseOptions(delimiter=self._separator, newlines_in_values=True)
        stream = pa.input_stream(self.path, self._compression)
        return pyarrow.csv.open_csv(stream, reading, parsing, convert)

    def _text(self, names: list[str], answers: list[str]) -> Iterator[pa.RecordBatch]:
        last, ending = self.names[-1], ""
        types = dict.fromkeys([*names, last], pa.string())
        types |= dict.fromkeys(answers, pa.dictionary(pa.int32(), pa.string()))
        convert = pyarrow.csv.ConvertOptions(column_types=types, include_columns=list(types))
        with self._open(list(self.names), convert) as reader:
            for batch in reader:
                ending = batch[last][-1].as_py() if len(batch) else ending
                yield batch
        # Arrow lets a quotation mark that is never closed swallow the rest of the file.
        if self._separator in ending.partition("\n")[2]:
            with pa.input_stream(self.path, self._compression) as stream:
                tail = b""
                while chunk := stream.read(_CHUNK_BYTES):
                    tail = tail[-64:] + chunk
            if not tail.rstrip(b"\0\r\n").endswith(b'"'):
                raise DataError(f"The quotation mark before {quote([ending[:20]])} is not closed.")

    def _as_data_error(self, error: Exception) -> DataError:
        text = str(error)
        if self.is_parquet:
            return DataError("The Parquet file is damaged or incomplete.")
        if found := re.search(r"Row #(\d+): Expected (\d+) columns, got (\d+)", text):
            line, expected, got = map(int, found.groups())
            cells = "1 cell" if got == 1 else f"{got:,} cells"
            return DataError(
                f"Line {line:,} has {cells}, but the header has "
                f"{expected:,}. A streamed file needs one line of names, then one line for each "
                "respondent."
            )
        if isinstance(error, UnicodeError) or "UTF8" in text:
            return DataError(f"The file is not all {self._encoding} text. Choose another encoding.")
        if "straddl" in text:
            return DataError("A line is too long to stream, or a quotation mark is not closed.")
        if isinstance(error, OSError):
            return DataError("The file is damaged or incomplete.")
        return DataError("The file holds no line of names with respondents below it.")


class Lines:
    """A block of a file's respondents. `start` is how many came before them."""

    def __init__(self, file: SurveyFile, table: pa.Table, start: int) -> None:
        self._file, self._table, self.start = file, table, start

    def __len__(self) -> int:
        return len(self._table)

    def answers(self, name: str) -> tuple[Codes, pa.Array]:
        """Each respondent's position among some values, which may repeat and may be null."""
        column = self._table[name].combine_chunks()
        if pa.types.is_null(column.type):
            column = column.cast(pa.string())
        column = column.dictionary_encode()
        values, codes = self._cleaned(column.dictionary), column.indices
        if codes.null_count:
            codes = codes.cast(pa.int32()).fill_null(len(values))
            values = pa.concat_arrays([values, pa.nulls(1, values.type)])
        return codes.to_numpy(), values

    def numbers(self, name: str) -> Floats:
        """A column as numbers, with NaN for the gaps."""
        column = self._table[name].combine_chunks()
        if pa.types.is_dictionary(column.type):
            column = column.dictionary_decode()
        column = self._cleaned(column)
        if _is_text(column) and self._file.options.get("decimal") == ",":
            column = pc.replace_substring(column, ",", ".")
        try:
            found: Floats = column.cast(pa.float64()).to_numpy(zero_copy_only=False)
            if np.count_nonzero(~np.isfinite(found)) == column.null_count:
                return found
        except pa.ArrowException:
            pass  # the slower conversion below names the respondent at fault
        lines = pd.RangeIndex(self.start + 1, self.start + 1 + len(self))
        return numbers(column.to_pandas().set_axis(lines), name)

    def _cleaned(self, values: pa.Array) -> pa.Array:
        """The values with texts trimmed, and with null for those that mean no answer."""
        marks = self._file.options.get("missing", ())
        if not _is_text(values) and not marks:
            return values
        texts = pc.utf8_trim_whitespace(values if _is_text(values) else values.cast(pa.string()))
        gaps = pc.is_in(texts, pa.array(["", *marks], texts.type))
        return pc.if_else(gaps, None, texts if _is_text(values) else values)


def _is_text(values: pa.Array) -> bool:
    return bool(pa.types.is_string(values.type) or pa.types.is_large_string(values.type))
