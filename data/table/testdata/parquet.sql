-- DuckDB 1.5 makes the Parquet files beside this one: duckdb < parquet.sql
CREATE TABLE sites AS SELECT * FROM (VALUES
  ('007', 'Café mill', 2.5::FLOAT, 1234.5::DECIMAL(30, 2), true, DATE '2024-02-01', TIMESTAMP '2024-02-01 09:30:00',
   18446744073709551615::UBIGINT, -0.25::DECIMAL(4, 2), ['a', 'b'], {'x': 1, 'y': 2}, 'POLYGON Z ((300000 300000 1, 300100 300000 1, 300100 300100 1, 300000 300000 1))'),
  ('W2', 'Falls, "upper"', 1.125, NULL, false, DATE '2024-03-15', NULL, NULL, NULL, NULL, NULL, NULL)
) t(site_id, name, gross_head_m, area_km2, existing_civils, surveyed, seen, serial, change, tags, nested, wkt);
COPY (SELECT * EXCLUDE wkt FROM sites) TO 'types.parquet' (COMPRESSION zstd, PARQUET_VERSION v2);
CREATE VIEW outlines AS SELECT site_id, wkt::GEOMETRY('{"id":{"authority":"EPSG","code":27700},"type":"ProjectedCRS","name":"OSGB36 / British National Grid"}') AS outline FROM sites;
COPY outlines TO 'geoparquet2.parquet' (GEOPARQUET_VERSION 'V2');
COPY outlines TO 'geometry-type.parquet' (GEOPARQUET_VERSION 'NONE');
COPY (SELECT 'a' AS site_id, 'POINT (-4 53)'::GEOMETRY AS geom) TO 'geoparquet1.parquet' (GEOPARQUET_VERSION 'V1');
