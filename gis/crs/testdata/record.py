"""Records what GDAL makes of coordinate systems, as JSON lines.

    python3 record.py > gdal.jsonl          the systems listed below
    python3 record.py all > /tmp/all.jsonl  every current system in the table

Each point goes through the system's projection and then through the EPSG
operation that the table names, with PROJ's own parameters for both.
"""
import gzip, json, os, sqlite3, sys
from osgeo import gdal, osr

gdal.UseExceptions()
osr.UseExceptions()
CODES = [27700, 29903, 2157, 32630, 32745, 25832, 31467, 31251, 2193, 2048, 2263, 2222, 2154, 27572, 31370,
         3347, 5070, 3577, 3035, 6931, 2056, 21781, 3375, 29873, 28992, 3395, 3994, 3857, 4326, 4277, 4807, 21897]
NOTATIONS = [27700, 29903, 32630, 2048, 2263, 2154, 27572, 5070, 3035, 2056, 3375, 28992, 3994, 3857, 4326, 4807]

db = sqlite3.connect("file:/usr/share/proj/proj.db?mode=ro", uri=True)
table = os.path.join(os.path.dirname(os.path.abspath(__file__)), "../internal/registry/epsg.tsv.gz")
rows = {int(f[0][1:]): f for f in (l.rstrip("\n").split("\t") for l in gzip.open(table, "rt")) if f[0][:1] == "C"}
everything = sys.argv[1:] == ["all"]


def system(code, order=osr.OAMS_TRADITIONAL_GIS_ORDER):
    s = osr.SpatialReference()
    s.ImportFromEPSG(code)
    s.SetAxisMappingStrategy(order)
    return s


def record(code):
    row, s = rows[code], system(code)
    west, south, east, north = map(float, row[7:11])
    east += 360 * (east < west)
    south, north = max(south, -80), min(north, 80)
    base, there, back = s.CloneGeogCS(), lambda p: p, lambda p: p
    if row[4] != "0":
        (source,) = db.execute("select source_crs_code from helmert_transformation_table"
                               " where auth_name = 'EPSG' and code = ?", (row[4],)).fetchone()
        base, options = system(int(source)), osr.CoordinateTransformationOptions()
        options.SetOperation("urn:ogc:def:coordinateOperation:EPSG::" + row[4])
        order = osr.OAMS_AUTHORITY_COMPLIANT
        shift = osr.CoordinateTransformation(system(int(source), order), system(4326, order), options)
        options.SetOperation("urn:ogc:def:coordinateOperation:EPSG::" + row[4], True)
        unshift = osr.CoordinateTransformation(system(4326, order), system(int(source), order), options)
        there = lambda p: shift.TransformPoint(p[1], p[0])[1::-1]
        back = lambda p: unshift.TransformPoint(p[1], p[0])[1::-1]
    base.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    project, unproject = osr.CoordinateTransformation(base, s), osr.CoordinateTransformation(s, base)
    out = {"code": code, "points": []}
    for u, v in (0.05, 0.05), (0.5, 0.55), (0.95, 0.95):
        start = ((west + u * (east - west) + 180) % 360 - 180, south + v * (north - south))
        xy = project.TransformPoint(*back(start))[:2]
        out["points"].append([round(n, 10) for n in (*start, *xy, *there(unproject.TransformPoint(*xy)))])
    if everything or code in NOTATIONS:
        out["notations"] = {"projjson": json.dumps(json.loads(s.ExportToPROJJSON()), separators=(",", ":"))}
        for name in "WKT1", "WKT1_ESRI", "WKT2_2019":
            out["notations"][name] = s.ExportToWkt(["FORMAT=" + name, "MULTILINE=NO"])
    return out


for code in [c for c in rows if rows[c][2] == "0"] if everything else CODES:
    try:
        print(json.dumps(record(code), separators=(",", ":"), allow_nan=False))
    except (RuntimeError, ValueError) as e:
        print(code, e, file=sys.stderr)
