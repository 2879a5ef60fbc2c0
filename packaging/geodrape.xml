<?xml version="1.0" encoding="UTF-8"?>
<!-- The types that geodrape opens and that shared-mime-info lacks. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-geodrape-project">
    <comment>geodrape project</comment>
    <sub-class-of type="application/json"/>
    <icon name="geodrape"/>
    <glob pattern="*.geodrape"/>
  </mime-type>
  <mime-type type="application/x-geodrape-grid">
    <comment>geodrape elevation grid</comment>
    <icon name="geodrape"/>
    <glob pattern="*.gdgrid"/>
  </mime-type>
  <mime-type type="application/vnd.las">
    <comment>LAS point cloud</comment>
    <magic><match type="string" offset="0" value="LASF"/></magic>
    <glob pattern="*.las"/>
  </mime-type>
  <mime-type type="application/vnd.laszip">
    <comment>LAZ point cloud</comment>
    <sub-class-of type="application/vnd.las"/>
    <glob pattern="*.laz"/>
  </mime-type>
  <mime-type type="model/x-ply">
    <comment>PLY mesh or point cloud</comment>
    <magic>
      <match type="string" offset="0" value="ply\nformat "/>
      <match type="string" offset="0" value="ply\r\nformat "/>
    </magic>
    <glob pattern="*.ply"/>
  </mime-type>
  <mime-type type="application/vnd.pmtiles">
    <comment>PMTiles archive</comment>
    <magic><match type="string" offset="0" value="PMTiles"/></magic>
    <glob pattern="*.pmtiles"/>
  </mime-type>
  <mime-type type="application/x-mbtiles">
    <comment>MBTiles archive</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <glob pattern="*.mbtiles"/>
  </mime-type>
  <mime-type type="application/x-srtm-hgt">
    <comment>SRTM elevation tile</comment>
    <glob pattern="*.hgt"/>
  </mime-type>
  <mime-type type="application/geopackage+sqlite3">
    <comment>GeoPackage</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <glob pattern="*.gpkg"/>
  </mime-type>
  <mime-type type="application/vnd.shp">
    <comment>Shapefile</comment>
    <glob pattern="*.shp"/>
  </mime-type>
</mime-info>
