"""Writes the files of ParquetTest into the current folder, with pyarrow and pandas."""
import datetime as dt
import decimal
import gzip
import random
import uuid

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

# One survey in every layout, and as CSV.
random.seed(1)
rows = 600
survey = pd.DataFrame({
    "id": [2**62 + i for i in range(rows)],
    "area": [["Île", "Nord, Est", "Süd", "007", "West", "Mitte"][i % 6] for i in range(rows)],
    "x": [round(random.gauss(0, 1), 3) for i in range(rows)],
    "y": [None if i % 17 == 0 else i % 6 + random.gauss(0, 1) for i in range(rows)],
    "size": pd.array([None if i % 13 == 0 else i % 5 for i in range(rows)], dtype="Int32"),
    "owner": pd.array([None if i % 29 == 0 else i % 3 == 0 for i in range(rows)], dtype="boolean"),
})
survey.assign(owner=survey.owner.map({True: "TRUE", False: "FALSE"})).to_csv("survey.csv", index=False)
table = pa.Table.from_pandas(survey)
pages = dict(row_group_size=250, data_page_size=200, write_batch_size=40)
for codec in ["none", "snappy", "zstd", "gzip", "lz4"]:
    for version in "12":
        pq.write_table(table, f"survey-{codec}-{version}.parquet", compression=codec,
                       data_page_version=version + ".0", **pages)
pq.write_table(table, "survey-plain.parquet", use_dictionary=False, write_page_checksum=True, compression="none")
pq.write_table(table, "survey-outgrown.parquet", dictionary_pagesize_limit=100, **pages)
pq.write_table(table, "survey-tight.parquet", compression="zstd", compression_level=22, row_group_size=7)
pq.write_table(table, "survey-delta.parquet", use_dictionary=False, compression="none", data_page_version="2.0",
               column_encoding={"id": "DELTA_BINARY_PACKED", "area": "DELTA_BYTE_ARRAY", "x": "BYTE_STREAM_SPLIT",
                                "y": "BYTE_STREAM_SPLIT", "size": "BYTE_STREAM_SPLIT", "owner": "RLE"}, **pages)
pq.write_table(table, "survey-lengths.parquet", use_dictionary=False,
               column_encoding={"area": "DELTA_LENGTH_BYTE_ARRAY"}, **pages)
survey.astype({"area": "category"}).to_parquet("survey-category.parquet")
with pq.ParquetWriter("survey-empty-group.parquet", table.schema) as writer:
    for part in [table[:100], table[:0], table[100:]]:
        writer.write_table(part)
with open("survey-snappy-1.parquet", "rb") as plain, gzip.open("survey-gzipped.parquet", "wb") as packed:
    packed.write(plain.read())
pq.write_table(table, "brotli.parquet", compression="brotli")
pq.write_table(table[:0], "no-rows.parquet")

D = decimal.Decimal
moments = [dt.datetime(2020, 3, 1), dt.datetime(1969, 12, 31, 23, 59, 58, 500000), None]
types = pa.table({
    "list": [[1, 2], [], None],
    "int8": pa.array([-128, 127, None], pa.int8()),
    "struct": [{"a": 1, "b": {"c": "x", "d": 2}}, None, None],
    "uint8": pa.array([255, 0, None], pa.uint8()),
    "uint32": pa.array([2**32 - 1, 0, None], pa.uint32()),
    "uint64": pa.array([2**64 - 1, 2**63, None], pa.uint64()),
    "int64": [2**53 + 1, -2**63, None],
    "binary": [b"12", b"\xff", None],
    "float16": pa.array(np.array([-1.5, 2**-14, np.nan], np.float16)),
    "float32": pa.array([0.1, 123456792.0, float("nan")], pa.float32()),
    "float64": [0.1, float("-inf"), float("nan")],
    "decimal9": pa.array([D("-12.50"), D("100.00"), None], pa.decimal128(9, 2)),
    "decimal18": pa.array([D("0.001"), D("-7.000"), None], pa.decimal128(18, 3)),
    "decimal38": pa.array([D("12345678901234567890123"), D(-1), None], pa.decimal128(38, 0)),
    "map": pa.array([[("k", 1)], [], None], pa.map_(pa.string(), pa.int8())),
    "date": [dt.date(2020, 2, 29), dt.date(1899, 12, 31), None],
    "time": [dt.time(9, 30), dt.time(23, 59, 1), None],
    "millis": pa.array(moments, pa.timestamp("ms")),
    "micros": pa.array(moments, pa.timestamp("us", tz="UTC")),
    "nanos": pa.array(moments, pa.timestamp("ns")),
    "uuid": pa.array([uuid.UUID(int=2**127 + 1).bytes, None, None], pa.uuid()),
    "null": pa.nulls(3),
    "latin": pa.array([b"caf\xe9", b"tea", b""]).view(pa.string()),
    "required": [1, 2, 3],
})
types = types.cast(types.schema.set(len(types.schema) - 1, pa.field("required", pa.int64(), nullable=False)))
pq.write_table(types, "types.parquet")
pq.write_table(types, "types-legacy.parquet", use_deprecated_int96_timestamps=True, store_decimal_as_integer=True,
               data_page_version="2.0", use_dictionary=False)
pq.write_table(types.select(["list", "binary"]), "nested.parquet")

frame = pd.DataFrame({"y": [1.5, 2.5, 3.5]})
frame.set_axis([7, 3, 4]).to_parquet("index-unnamed.parquet")
frame.set_axis(pd.Index(["a", "b", "c"], name="unit")).to_parquet("index-named.parquet")
frame.set_axis(pd.RangeIndex(10, 15, 2, name="unit")).to_parquet("index-range.parquet")
frame.assign(year=pd.period_range("2020", periods=3, freq="Y"),
             wait=pd.to_timedelta([1, 2, 3], unit="D")).to_parquet("periods.parquet")
