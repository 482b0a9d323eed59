"""Writes the fixtures beside this script, with GDAL, netCDF-C and libhdf5.

Needs Debian's python3-gdal, python3-netcdf4 and python3-h5py. The tests know
the values by formula:

same/     one grid of 21 by 19 cells, in many encodings
monthly/  one rainfall climatology, 10 x month + cell in mm, in many encodings
other/    files with a test of their own
refused/  valid files that are not read
"""
import datetime
import gzip
import os
import shutil
import zipfile

import h5py
import netCDF4
import numpy as np
from osgeo import gdal, osr

gdal.UseExceptions()
os.chdir(os.path.dirname(os.path.abspath(__file__)))
for folder in "same", "monthly", "other", "refused":
    shutil.rmtree(folder, ignore_errors=True)
    os.mkdir(folder)

row, col = np.mgrid[:19, :21]
GAPS = ((col + row) % 11 == 0) | ((col >= 16) & (row >= 16))
VALUES = (7 * col + 13 * row) % 97 + 1.0
PLACE = (300000, 100, 0, 400000, 0, -100)
TILES = "TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16 "


def memory(bands=None, kind="Byte", nodata=0, place=PLACE, crs="EPSG:27700", **band):
    if bands is None:
        bands = [np.where(GAPS, nodata, VALUES)]
    d = gdal.GetDriverByName("MEM").Create("", bands[0].shape[1], bands[0].shape[0], len(bands), gdal.GetDataTypeByName(kind))
    d.SetGeoTransform(place)
    system = osr.SpatialReference()
    system.SetFromUserInput(crs)
    d.SetSpatialRef(system)
    for i, values in enumerate(bands):
        b = d.GetRasterBand(i + 1)
        b.WriteArray(values)
        if nodata is not None:
            b.SetNoDataValue(nodata)
        for name, value in band.items():
            getattr(b, "Set" + name)(value)
    return d


def save(name, d, options="", driver="GTiff"):
    gdal.GetDriverByName(driver).CreateCopy(name, d, options=options.split()).FlushCache()


def holed(fill, values=VALUES):
    return [np.where(GAPS, fill, values)]


# Sample types, codecs, predictors and layouts.
for name, kind, nodata, options in [
    ("byte-plain", "Byte", 0, ""),
    ("byte-packbits", "Byte", 0, "COMPRESS=PACKBITS BLOCKYSIZE=4"),
    ("byte-7-bits", "Byte", 0, "NBITS=7"),
    ("uint16-12-bits", "UInt16", 4095, "NBITS=12 COMPRESS=LZW"),
    ("uint16-lzw-predictor", "UInt16", 65535, "COMPRESS=LZW PREDICTOR=2 BLOCKYSIZE=1"),
    ("int16-big-endian-predictor", "Int16", -5, TILES + "COMPRESS=DEFLATE PREDICTOR=2 ENDIANNESS=BIG"),
    ("int32-zstd-predictor", "Int32", -2147483648, TILES + "COMPRESS=ZSTD PREDICTOR=2"),
    ("uint32-bigtiff", "UInt32", 4294967295, "BIGTIFF=YES COMPRESS=DEFLATE"),
    ("float16", "Float32", np.nan, "NBITS=16"),
    ("float32-nan-predictor", "Float32", np.nan, TILES + "COMPRESS=DEFLATE PREDICTOR=3"),
    ("float32-sparse", "Float32", -3.4028234663852886e38, TILES + "SPARSE_OK=TRUE COMPRESS=ZSTD"),
    ("float64-predictor", "Float64", -1.7976931348623157e308, "COMPRESS=LZW PREDICTOR=3"),
    ("float64-big-endian-bigtiff", "Float64", 0.1, TILES + "BIGTIFF=YES ENDIANNESS=BIG COMPRESS=DEFLATE PREDICTOR=2"),
]:
    save(f"same/{name}.tif", memory(kind=kind, nodata=nodata), options)
save("same/int8.tif", memory(holed(0, VALUES + 156), nodata=0, Offset=100), "PIXELTYPE=SIGNEDBYTE")
save("same/int64.tif", memory(holed(-9999), "Int64", None), "COMPRESS=DEFLATE")
save("same/scaled.tif", memory(holed(-1, (VALUES - 10) * 4), "Int16", -1, Scale=0.25, Offset=10))
save("same/feet.tif", memory(holed(0, VALUES / 0.3048), "Float32", UnitType="ft"))
save("same/cog.tif", memory(), "BLOCKSIZE=128 OVERVIEW_COUNT=1", "COG")
for name, fill, kind in ("9999", -9999, "Int16"), ("lowest-float", -3.4e38, "Float32"):
    save(f"same/undeclared-{name}.tif", memory(holed(fill), kind, None), "COMPRESS=DEFLATE")

# Masks.
for name, internal in ("internal", "YES"), ("external", "NO"):
    gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", internal)
    d = memory(holed(50), nodata=None)
    d.CreateMaskBand(gdal.GMF_PER_DATASET)
    d.GetRasterBand(1).GetMaskBand().WriteArray(~GAPS * 255)
    save(f"same/mask-{name}.tif", d, TILES + "COMPRESS=DEFLATE")
save("same/mask-alpha.tif", memory(holed(50) + [~GAPS * 255], nodata=None), "ALPHA=YES COMPRESS=LZW PREDICTOR=2")

# Placement.
d = memory()
d.SetMetadataItem("AREA_OR_POINT", "Point")
save("same/pixel-is-point.tif", d)
save("same/south-up.tif", memory([holed(0)[0][::-1]], place=(300000, 100, 0, 398100, 0, 100)), TILES)
save("same/east-to-west.tif", memory([holed(0)[0][:, ::-1]], place=(302100, -100, 0, 400000, 0, -100)), TILES)
save("same/half-turn.tif", memory([holed(0)[0][::-1, ::-1]], place=(302100, -100, 0, 398100, 0, 100)), TILES)
save("same/auxiliary.tif", memory(holed(0, VALUES * 2), Scale=0.5), "PROFILE=BASELINE")
save("same/ascii.asc", memory(kind="Int16", nodata=-7), "", "AAIGrid")
save("same/world-file.tif", memory(holed(-9999), "Int16", None), "PROFILE=BASELINE TFW=YES")
os.remove("same/world-file.tif.aux.xml")
shutil.copy("same/ascii.prj", "same/world-file.prj")

# Tiles and archives.
os.mkdir("same/tiles")
tiles = []
for i, window in enumerate([(0, 0, 12, 19), (10, 0, 11, 8), (12, 8, 9, 11)]):
    tiles.append(f"same/tiles/{i}.tif")
    gdal.Translate(tiles[-1], memory(holed(0, VALUES * 2), Scale=0.5), srcWin=window)
gdal.BuildVRT("same/mosaic.vrt", tiles).FlushCache()
with zipfile.ZipFile("same/zipped.zip", "w", zipfile.ZIP_DEFLATED) as z:
    z.write("same/ascii.asc", "data/GRID.ASC")
    z.write("same/ascii.prj", "data/grid.prj")
with zipfile.ZipFile("same/nested.zip", "w", zipfile.ZIP_DEFLATED) as z:
    z.write("same/zipped.zip", "data/inner.zip")
with open("same/byte-plain.tif", "rb") as f, open("same/gzipped.tif.gz", "wb") as out:
    out.write(gzip.compress(f.read(), mtime=0))

# NetCDF.
NATIONAL_GRID = dict(
    grid_mapping_name="transverse_mercator", semi_major_axis=6377563.396, semi_minor_axis=6356256.909,
    longitude_of_central_meridian=-2.0, latitude_of_projection_origin=49.0, scale_factor_at_central_meridian=0.9996012717)


def netcdf(name, form="NETCDF3_CLASSIC", shape=(19, 21), unit="m", south_up=False):
    f = netCDF4.Dataset(name, "w", format=form)
    metres = 1000 if unit == "km" else 1
    north = 399950 - 100 * np.arange(shape[0])
    for axis, values in ("y", north[::-1] if south_up else north), ("x", 300050 + 100 * np.arange(shape[1])):
        f.createDimension(axis, len(values))
        v = f.createVariable(axis, "f8", (axis,))
        v.units, v[:] = unit, values / metres
    f.createVariable("crs", "i4").setncatts(dict(NATIONAL_GRID, false_easting=4e5 / metres, false_northing=-1e5 / metres))
    return f


def grid(f, values, kind, dimensions=("y", "x"), attributes={}, name="grid", **storage):
    v = f.createVariable(name, kind, dimensions, **storage)
    v.set_auto_maskandscale(False)
    v.setncatts(dict(attributes, grid_mapping="crs"))
    v[:] = values
    return v


save("same/gdal.nc", memory(kind="Int16", nodata=-7), "", "netCDF")
with netcdf("same/packed-km.nc", "NETCDF3_64BIT_OFFSET", unit="km", south_up=True) as f:
    grid(f, holed(7, (VALUES - 50) * 10)[0][::-1], "i2", attributes=dict(scale_factor=np.float32(0.1), add_offset=50.0, missing_value=np.int16(7)))
with netcdf("same/transposed-cdf5.nc", "NETCDF3_64BIT_DATA") as f:
    grid(f, holed(200)[0].T, "u2", ("x", "y"), dict(valid_range=np.uint16([1, 100])))
with netcdf("same/chunked.nc", "NETCDF4") as f:
    many = {f"note_{i}": "n" * 40 for i in range(60)}
    v = grid(f, holed(-7)[0], ">f4", attributes=dict(many, history="h" * 5000), endian="big", fill_value=-7,
             zlib=True, shuffle=True, fletcher32=True, chunksizes=(2, 3))
    v.setncattr_string("units", "metres")
with netcdf("same/zstd.nc", "NETCDF4_CLASSIC") as f:
    grid(f, holed(-7)[0], "i4", fill_value=-7, compression="zstd")
with netcdf("same/unwritten-chunk.nc", "NETCDF4") as f:
    v = f.createGroup("model").createVariable("grid", "i2", ("y", "x"), chunksizes=(16, 16))
    masked = np.ma.array(VALUES, mask=GAPS)
    v[:16], v[16:, :16] = masked[:16], masked[16:, :16]


def plain_hdf5(name, **options):
    with h5py.File(name, "w", **options) as f:
        v = f.create_dataset("grid", data=holed(np.nan)[0], chunks=(8, 8), compression="gzip")
        f.create_dataset("crs", data=0).attrs.update(dict(NATIONAL_GRID, false_easting=4e5, false_northing=-1e5))
        for i, (axis, values) in enumerate([("y", 399950 - 100 * np.arange(19)), ("x", 300050 + 100 * np.arange(21))]):
            f[axis] = values
            f[axis].make_scale()
            v.dims[i].attach_scale(f[axis])


plain_hdf5("same/symbol-tables.nc", libver="earliest")
plain_hdf5("refused/hdf5-1.10.nc", libver="latest")

# Twelve months of rain on 3 by 2 cells.
DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
RAIN = 10.0 * np.arange(1, 13)[:, None, None] + np.arange(6).reshape(2, 3)
RATE = RAIN / DAYS[:, None, None]
save("monthly/pixel-interleaved.tif", memory(list(RAIN), "Float32", None), "COMPRESS=DEFLATE PREDICTOR=3")
save("monthly/band-interleaved.tif", memory(list(RATE), "Float32", None, UnitType="mm/day"), "INTERLEAVE=BAND")
save("monthly/gdal-bands.nc", memory(list(RAIN), "Int16", None), "", "netCDF")
os.mkdir("monthly/files")
for m in range(12):
    save(f"monthly/files/v2.1_rain_{m + 1}.tif", memory([RAIN[m]], "Int16", None))
gdal.BuildVRT("monthly/separate.vrt", [f"monthly/files/v2.1_rain_{m + 1}.tif" for m in range(12)], separate=True).FlushCache()


def series(name, values, units, times, since="days since 1990-01-01", calendar="standard", bounds=None, form="NETCDF3_CLASSIC", **storage):
    def numbers(t):
        return netCDF4.date2num(t, since, calendar) if isinstance(np.ravel(t)[0], datetime.datetime) else t

    with netcdf(name, form, (2, 3)) as f:
        f.createDimension("time", None)
        t = f.createVariable("time", "f8", ("time",))
        t.units, t.calendar, t[:] = since, calendar, numbers(times)
        if bounds:
            f.createDimension("ends", 2)
            t.bounds, f.createVariable("time_bounds", "f8", ("time", "ends"))[:] = "time_bounds", numbers(bounds)
        grid(f, values, "f4", ("time", "y", "x"), dict(units=units), **storage)


def month(year, m, day=1):
    return datetime.datetime(year + m // 12, m % 12 + 1, day)


series("monthly/climatology.nc", RAIN, "mm", [month(1991, m, 16) for m in range(12)],
       bounds=[[month(1991, m), month(2020, m + 1)] for m in range(12)])
series("monthly/stamped-at-end.nc", RATE / 86400, "kg m-2 s-1", [month(1991, m + 1) for m in range(12)],
       bounds=[[month(1991, m), month(1991, m + 1)] for m in range(12)])
series("monthly/julian-year-1.nc", RATE, "mm/day", [month(1, m) for m in range(12)], "hours since 1800-01-01 00:00:0.0")
# Eighteen months from July, whose repeated months lie either side of the mean.
spread = np.array([0.5] * 6 + [1] * 6 + [1.5] * 6)[:, None, None]
series("monthly/part-year.nc", RAIN[(np.arange(18) + 6) % 12] * spread, "mm/month", np.arange(18), "months since 1958-7-1")
series("monthly/daily-360.nc", np.repeat(RATE, 30, 0) / 1000, "m", np.arange(360) + 0.5, calendar="360_day")
series("monthly/daily.nc", np.repeat(RATE, DAYS.astype(int), 0), "kg m-2", np.arange(365) + 365,
       calendar="noleap", form="NETCDF4", zlib=True, chunksizes=(100, 1, 2))
os.mkdir("monthly/years")
for year, share in (1991, 0.5), (1992, 1.5):
    series(f"monthly/years/{year}.nc", RAIN * share / 25.4, "inches", [month(year, m) for m in range(12)])

series("other/kelvin.nc", RAIN / 10 + 273.15, "K", [month(1991, m) for m in range(12)])
series("refused/summer.nc", RAIN[5:8], "mm", [month(1991, m) for m in range(5, 8)])
series("refused/one-january.nc", RAIN[:1], "mm", [month(1991, 0, 16)], bounds=[[month(1991, 0), month(2020, 1)]])
with netcdf("refused/ensemble.nc", shape=(2, 3)) as f:
    f.createDimension("member", 12)
    grid(f, RAIN, "f4", ("member", "y", "x"))
with netcdf("refused/uneven.nc", shape=(2, 3)) as f:
    f["x"][:] = [0, 1, 3]
    grid(f, RAIN[0], "f4")
with netcdf("other/variables.nc", "NETCDF4", (2, 3)) as f:
    for m in range(12):
        grid(f, RAIN[m], "f4", name=f"v{m + 1}")
with netCDF4.Dataset("other/global.nc", "w", format="NETCDF3_CLASSIC") as f:
    for axis, values in ("lat", [-45, 45]), ("lon", [0, 90, 180, 270]):
        f.createDimension(axis, len(values))
        f.createVariable(axis, "f4", (axis,))[:] = values
    f.createVariable("height", "f4", ("lat", "lon"))[:] = [[5, 6, 7, 8], [1, 2, 3, 4]]
save("other/user-defined.tif", memory(crs="+proj=tmerc +lon_0=-3 +k=0.9996 +x_0=100000 +datum=WGS84"))
save("other/N53W004.hgt", memory([np.resize(np.int16([-32768, 1, 258]), (1201, 1201))], "Int16", -32768,
                                 (-4 - 1 / 2400, 1 / 1200, 0, 54 + 1 / 2400, 0, -1 / 1200), "EPSG:4326"), "", "SRTMHGT")
with zipfile.ZipFile("other/srtm.zip", "w", zipfile.ZIP_DEFLATED) as z:
    z.write("other/N53W004.hgt", "N53W004.hgt")
os.remove("other/N53W004.hgt")

save("refused/jpeg.tif", memory(), "COMPRESS=JPEG")
save("refused/lerc.tif", memory(), "COMPRESS=LERC")
save("refused/complex.tif", memory(kind="CInt16"), "COMPRESS=DEFLATE")
save("refused/rotated.tif", memory(place=(300000, 100, 10, 400000, 10, -100)))
save("refused/nowhere.tif", memory(), "PROFILE=BASELINE")
os.remove("refused/nowhere.tif.aux.xml")
gdal.BuildVRT("refused/resampled.vrt", [shutil.copy("same/byte-plain.tif", "refused/coarse.tif")], xRes=50, yRes=50).FlushCache()
