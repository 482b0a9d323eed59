package cache

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/gob"
	"io"
	"slices"

	"github.com/paulmach/orb"

	"github.com/headrace/headrace/gis/crs"
	"github.com/headrace/headrace/pipeline/internal/runfolder/store"
	"github.com/headrace/headrace/pipeline/internal/site"
)

// WriteValue writes a value that gob can encode.
func WriteValue(w io.Writer, value any) error {
	var b bytes.Buffer
	if err := gob.NewEncoder(&b).Encode(value); err != nil {
		return err
	}
	if err := binary.Write(w, binary.LittleEndian, int64(b.Len())); err != nil {
		return err
	}
	_, err := b.WriteTo(w)
	return err
}

// ReadValue reads what WriteValue wrote, and no further.
func ReadValue(r io.Reader, value any) error {
	var size int64
	if err := binary.Read(r, binary.LittleEndian, &size); err != nil {
		return err
	}
	return gob.NewDecoder(io.LimitReader(r, size)).Decode(value)
}

// sitePolygon is what the store leaves out of a located site.
type sitePolygon struct {
	Site       int
	Polygon    orb.MultiPolygon
	CRS, Fault string
}

const batchSites = 1024

// WriteSites writes sites from to to-1 of a source, with their polygons.
func WriteSites(w io.Writer, src *site.Source, from, to int) error {
	if err := WriteValue(w, to-from); err != nil {
		return err
	}
	for ; from < to; from += batchSites {
		sites, err := src.Read(from, min(from+batchSites, to))
		if err != nil {
			return err
		}
		polygons := []sitePolygon{}
		for i := range sites {
			s := &sites[i]
			if s.Polygon != nil || s.PolygonFault != "" {
				polygons = append(polygons, sitePolygon{Site: i, Polygon: s.Polygon, CRS: s.PolygonCRS.Definition(), Fault: s.PolygonFault})
			}
		}
		if err := cmp.Or(store.Encode(sites).Save(w), WriteValue(w, polygons)); err != nil {
			return err
		}
	}
	return nil
}

// ReadSites reads what WriteSites wrote, and no further.
func ReadSites(r io.Reader) ([]site.Site, error) {
	var count int
	if err := ReadValue(r, &count); err != nil {
		return nil, err
	}
	all := slices.Grow([]site.Site(nil), count)
	unknown := crs.CRS{}
	systems := map[string]crs.CRS{unknown.Definition(): unknown}
	for len(all) < count {
		b, err := store.Load(r)
		if err != nil {
			return nil, err
		}
		sites, err := b.Decode()
		if err != nil {
			return nil, err
		}
		var polygons []sitePolygon
		if err := ReadValue(r, &polygons); err != nil {
			return nil, err
		}
		for _, o := range polygons {
			if _, parsed := systems[o.CRS]; !parsed {
				if systems[o.CRS], err = crs.Parse(o.CRS); err != nil {
					return nil, err
				}
			}
			s := &sites[o.Site]
			s.Polygon = o.Polygon
			s.PolygonCRS = systems[o.CRS]
			s.PolygonFault = o.Fault
		}
		all = append(all, sites...)
	}
	return all, nil
}
