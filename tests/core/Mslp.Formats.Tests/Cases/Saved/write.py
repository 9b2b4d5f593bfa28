"""Saves one small table of readings with the programs that users have. SavedTableTests knows its values.

Needs pandas, pyarrow, fastparquet, polars, duckdb, openpyxl, XlsxWriter and xlwt. Run it in this folder.
"""
import datetime as dt
import decimal

import duckdb
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import xlsxwriter
import xlwt
from openpyxl.utils.datetime import CALENDAR_MAC_1904

ZONE = "Europe/Copenhagen"
DAY = dt.timedelta(days=1)
rows = [
    (dt.datetime(2025, 6, 15, 23) + dt.timedelta(minutes=15 * step), meter, base + step / 4, kw and kw + step / 2)
    for step in range(8)
    for meter, base, kw in (("målerA", 231.5, -1.25), ("målerB", 228.25, None))
]
local = pd.DataFrame(rows, columns=["time", "meter", "v1", "p_kw"])
aware = local.assign(time=local.time.dt.tz_localize(ZONE))
apart = local.assign(date=local.time.dt.date, time=local.time.dt.time)


def arrow(name, frame, types=None, **options):
    table = pa.Table.from_pandas(frame, preserve_index=False).replace_schema_metadata(None)
    for column, kind in (types or {}).items():
        table = table.set_column(table.schema.get_field_index(column), column, table[column].cast(kind))
    pq.write_table(table, f"{name}.parquet", store_schema=False, write_statistics=False, **options)


def encoded(**columns):
    return dict(use_dictionary=False, column_encoding=columns)


DELTA = "DELTA_BINARY_PACKED"
exact = aware.assign(**{c: [None if pd.isna(x) else decimal.Decimal(f"{x:.2f}") for x in aware[c]] for c in ("v1", "p_kw")})
arrow("delta-nanoseconds", aware, {"time": pa.timestamp("ns", "UTC")}, **encoded(time=DELTA, meter="DELTA_BYTE_ARRAY"))
arrow("delta-local-pages-v2", local, {"time": pa.timestamp("ms")}, data_page_version="2.0", compression="zstd", row_group_size=9,
      **encoded(time=DELTA, meter="DELTA_LENGTH_BYTE_ARRAY", v1="BYTE_STREAM_SPLIT", p_kw="BYTE_STREAM_SPLIT"))
arrow("delta-date-and-time", apart, {"time": pa.time32("ms")}, **encoded(time=DELTA, date=DELTA))
arrow("delta-decimals", exact, store_decimal_as_integer=True, **encoded(v1=DELTA, p_kw=DELTA, time="BYTE_STREAM_SPLIT"))
arrow("decimals", exact, compression="gzip")
arrow("time-in-nanoseconds", apart, {"time": pa.time64("ns")}, compression="brotli")
arrow("binary-names", aware, {"meter": pa.binary()}, compression="lz4")
arrow("fixed-names-small-floats", aware.assign(meter=aware.meter.str.encode("utf-8")),
      {"meter": pa.binary(7), "v1": pa.float32(), "p_kw": pa.float16()})
arrow("int96-utc", aware, use_deprecated_int96_timestamps=True)
arrow("int96-local", local, use_deprecated_int96_timestamps=True)
local.to_parquet("pandas-int96-local.parquet", flavor="spark")
aware.to_parquet("pandas-int96-utc.parquet", flavor="spark")
aware.astype({"meter": "category"}).set_index(["time", "meter"]).to_parquet("pandas-index.parquet")
local.assign(date=local.time.dt.normalize(), time=local.time - local.time.dt.normalize()).to_parquet("pandas-timedelta.parquet")
local.astype({"meter": object}).to_parquet("fastparquet.parquet", engine="fastparquet")
pl.from_pandas(apart).write_parquet("polars.parquet")
duckdb.sql("copy (select time::timestamp as time, meter, v1::decimal(9, 2) as v1, p_kw from local) to 'duckdb.parquet' "
           "(parquet_version v2)")


def book(name, cells, header=("date", "time", "meter", "v1", "p_kw"), formats=(), epoch=None, under=None):
    workbook = openpyxl.Workbook()
    workbook.epoch = epoch or workbook.epoch
    sheet = workbook.active
    for row in [header] + ([under] if under else []):
        sheet.append(row)
    for row in rows:
        sheet.append(cells(*row))
        for column, code in enumerate(formats, 1):
            sheet.cell(sheet.max_row, column).number_format = code
    workbook.save(f"{name}.xlsx")


def ended(time, *rest):
    """The end of the interval, with midnight as 24:00 of the day before."""
    midnight = dt.datetime.combine(time.date(), dt.time())
    return time.date(), (time + dt.timedelta(minutes=15) - midnight) / DAY, *rest


def serial(time, epoch):
    return (time - epoch) / DAY


WHOLE = ("time", "meter", "v1", "p_kw")
book("1904", lambda time, *rest: (time.date(), time.time(), *rest), epoch=CALENDAR_MAC_1904)
book("1904-serials", lambda time, *rest: (serial(time, dt.datetime(1904, 1, 1)), *rest), WHOLE, epoch=CALENDAR_MAC_1904)
book("serials-apart", lambda time, *rest: (*divmod(serial(time, dt.datetime(1899, 12, 30)), 1), *rest))
book("time-on-1900-01-01", lambda time, *rest: (time.date(), dt.datetime.combine(dt.date(1900, 1, 1), time.time()), *rest))
book("ends-as-duration", ended, formats=("yyyy-mm-dd", "[h]:mm"))
book("ends-as-clock", ended, formats=("yyyy-mm-dd", "hh:mm"))
book("ends-1904", ended, formats=("yyyy-mm-dd", "hh:mm"), epoch=CALENDAR_MAC_1904)
book("units", lambda time, meter, volts, kw: (time, meter, volts / 1000, kw and kw * 1000), ("Time", "Meter", "U L1", "P"),
     under=(None, None, "[kV]", "[W]"))
book("unused-formulas", lambda *row: (*row, "=C2*2"), (*WHOLE, "note"))
book("uncomputed-openpyxl", lambda time, meter, volts, kw: (time, meter, f"={volts}", kw), WHOLE)
book("error", lambda time, meter, volts, kw: (time, meter, "#DIV/0!" if volts == 228.5 else volts, kw), WHOLE)
local.set_index(["time", "meter"]).to_excel("merged-times.xlsx", engine="xlsxwriter")
local.set_index(["meter", "time"]).sort_index().to_excel("merged-names.xlsx", engine="openpyxl")
pivot = local.pivot(index="time", columns="meter").dropna(axis="columns", how="all")
pivot.to_excel("pivot.xlsx")
pivot.swaplevel(axis="columns").sort_index(axis="columns").to_excel("pivot-by-meter.xlsx")
pivot.to_parquet("pivot.parquet")
pivot.to_csv("pivot.csv")

for name, is_computed in (("computed-formulas", True), ("uncomputed-xlsxwriter", False)):
    with xlsxwriter.Workbook(f"{name}.xlsx", {"default_date_format": "dd/mm/yyyy hh:mm"}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_row(0, 0, WHOLE)
        for line, (time, meter, volts, kw) in enumerate(rows, 1):
            sheet.write_row(line, 0, (time, meter, None, kw))
            sheet.write_formula(line, 2, f"={volts}", None, volts if is_computed else 0)

workbook = xlwt.Workbook()
workbook.dates_1904 = True
sheet = workbook.add_sheet("readings")
for column, title in enumerate(("date", *WHOLE)):
    sheet.write(0, column, title)
for line, (time, *rest) in enumerate(rows, 1):
    if line % 2:
        sheet.write_merge(line, line + 1, 0, 0, time.date(), xlwt.easyxf(num_format_str="yyyy-mm-dd"))
    sheet.write(line, 1, time.time(), xlwt.easyxf(num_format_str="hh:mm"))
    for column, value in enumerate(rest, 2):
        sheet.write(line, column, value)
workbook.save("merged-1904.xls")
