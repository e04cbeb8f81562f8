"""Writes one survey as single files and as folders of parts, and a file of durations."""
import datetime as dt
import os

import numpy as np
import pyarrow as pa
import pyarrow.dataset as ds
import pyarrow.parquet as pq


def write(table, path, **options):
    os.makedirs(os.path.dirname(path) or ".", exist_ok=True)
    pq.write_table(table, path, **options)


random = np.random.default_rng(1)
regions = ["-5 to 0", "007", "a b/c=d", "x+1%"]
rows = np.arange(2400)
census = pa.table({
    "id": rows,
    "area": [f"A{row // 100:02}" for row in rows],
    "x": random.normal(size=len(rows)),
    "region": [regions[row // 600] for row in rows],
})
sample = census.take(rows[::12])
sample = sample.append_column("y", pa.array(5 + sample["x"].to_numpy() + random.normal(size=len(sample))))
for name, table in {"census": census, "sample": sample}.items():
    write(table, name + ".parquet")
    ds.write_dataset(table, name, format="parquet", partitioning=["region"], partitioning_flavor="hive",
                     max_rows_per_file=50, max_rows_per_group=20, use_threads=False)

# Spark's names and marker files, with a part that has no rows and one whose row has only nulls.
SPARK = "part-0000{}-0b1c2d3e-1111-2222-3333-444455556666.c000.snappy.parquet"
write(pa.table({"y": [1.0, None]}), "spark/g=Nord%3A 1+1/ok=true/" + SPARK.format(0))
write(pa.table({"other": pa.array([], pa.int8())}), "spark/g=Nord%3A 1+1/ok=true/" + SPARK.format(1))
write(pa.table({"y": [3.0]}), "spark/g=__HIVE_DEFAULT_PARTITION__/ok=false/" + SPARK.format(0))
write(pa.table({"y": [9.0]}), "spark/g=__HIVE_DEFAULT_PARTITION__/ok=false/." + SPARK.format(0) + ".crc")
open("spark/_SUCCESS", "w").close()

write(pa.table({"g": ["a"], "y": [1]}), "evolved/data_0.parquet")
write(pa.table({"z": [7], "y": [2.5], "g": ["b"]}), "evolved/data_1.parquet")
write(pa.table({"y": [1]}), "years/data_2020.parquet")
write(pa.table({"y": [2]}), "years/data_2021.parquet")

write(pa.table({"n": [1], "längd": [dt.timedelta(days=1)], "list": [[1]],
                "seconds": pa.array([5], pa.duration("s"))}), "durations.parquet")
interval = '{"type":"struct","fields":[{"name":"n","type":"long"},{"name":"wait","type":"interval day to second"}]}'
write(pa.table({"n": [1], "wait": [86400000000]}, metadata={"org.apache.spark.sql.parquet.row.metadata": interval}),
      "intervals.parquet")
