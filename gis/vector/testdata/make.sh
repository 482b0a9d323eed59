#!/bin/sh
# Makes the fixtures from source.geojson with GDAL. Run it in this folder.
set -e
rm -f plain.* zm.zip layers.gpkg curves.gpkg
ogr2ogr -lco ENCODING=CP1252 plain.shp source.geojson
ogr2ogr -lco ENCODING=UTF-8 -dim XYZM -t_srs EPSG:3035 zm.shp.zip source.geojson
mv zm.shp.zip zm.zip
export OGR_CURRENT_DATE=2000-01-01T00:00:00.000Z OGR_SQLITE_PRAGMA=page_size=512
ogr2ogr -lco SPATIAL_INDEX=NO -nln catchments -nlt MULTIPOLYGON layers.gpkg source.geojson
ogr2ogr -lco SPATIAL_INDEX=NO -nln outlets -nlt POINT -update -dialect sqlite \
	-sql 'select site_id, ST_Centroid(geometry) from source' layers.gpkg source.geojson
ogr2ogr -lco SPATIAL_INDEX=NO -nlt MULTISURFACE -dim XYZ curves.gpkg source.geojson
for name in layers curves; do sqlite3 $name.gpkg 'pragma page_size = 512; vacuum'; done
