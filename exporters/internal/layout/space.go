package layout

import "math"

// matter tells what a thing in a [space] is.
type matter uint8

const (
	solid matter = 1 << iota // a shape
	ink                      // a label
	line                     // a link
	frame                    // the border of a scope
)

// space finds what lies at a place, in time that does not grow with the diagram.
type space struct {
	things  []thing
	tiles   map[tile]int32 // the latest entry of each
	entries []entry        // from 1
	search  int
	room    []tile // for the tiles of one search
}

type tile struct{ x, y int32 }

// entry is a link in the list of the things that lie in one tile.
type entry struct{ thing, earlier, count int32 }

// thing is a box, or the line from p to q.
type thing struct {
	matter matter
	box    box
	p, q   point
	search int // the last search that met it
}

const tileSize = 128

// newSpace returns a space with room for about so many things.
func newSpace(things int) *space {
	return &space{things: make([]thing, 0, things), tiles: make(map[tile]int32, things), entries: make([]entry, 1, 1+4*things)}
}

func tileAt(x, y float64) tile {
	return tile{int32(math.Floor(x / tileSize)), int32(math.Floor(y / tileSize))}
}

// tilesOf appends those that a box touches.
func tilesOf(tiles []tile, b box) []tile {
	first, last := tileAt(b.X, b.Y), tileAt(right(b), bottom(b))
	for x := first.x; x <= last.x; x++ {
		for y := first.y; y <= last.y; y++ {
			tiles = append(tiles, tile{x, y})
		}
	}
	return tiles
}

// tilesAlong goes piece by piece, since the box around a long slanted line has too many tiles.
func tilesAlong(tiles []tile, p, q point) []tile {
	if p.X == q.X || p.Y == q.Y {
		return tilesOf(tiles, spanning(p, q))
	}
	pieces := math.Floor(distance(p, q)/tileSize) + 1
	for i := 0.0; i < pieces; i++ {
		tiles = tilesOf(tiles, spanning(between(p, q, i/pieces), between(p, q, (i+1)/pieces)))
	}
	return tiles
}

func (s *space) under(b box) []tile {
	s.room = tilesOf(s.room[:0], b)
	return s.room
}

func (s *space) along(p, q point) []tile {
	s.room = tilesAlong(s.room[:0], p, q)
	return s.room
}

func (s *space) add(t thing, tiles []tile) {
	const crowded = 64 // more things in a tile tell nothing new, and would make searches slow
	for _, at := range tiles {
		latest := s.tiles[at]
		if count := s.entries[latest].count; count < crowded {
			s.tiles[at], s.entries = int32(len(s.entries)), append(s.entries, entry{int32(len(s.things)), latest, count + 1})
		}
	}
	s.things = append(s.things, t)
}

func (s *space) addBox(b box, m matter) { s.add(thing{matter: m, box: b}, s.under(b)) }

func (s *space) addPath(points []point, m matter) {
	for i := 1; i < len(points); i++ {
		s.add(thing{matter: m, p: points[i-1], q: points[i]}, s.along(points[i-1], points[i]))
	}
}

func (s *space) count(tiles []tile, kinds matter, meets func(*thing) bool) (n int) {
	s.search++
	for _, at := range tiles {
		for i := s.tiles[at]; i > 0; i = s.entries[i].earlier {
			if t := &s.things[s.entries[i].thing]; t.matter&kinds != 0 && t.search != s.search {
				if t.search = s.search; meets(t) {
					n++
				}
			}
		}
	}
	return n
}

// hits counts the things of some kinds that reach into a box.
func (s *space) hits(b box, kinds matter) int {
	return s.count(s.under(b), kinds, func(t *thing) bool {
		if isEmpty(t.box) {
			return crosses(t.p, t.q, b)
		}
		return overlap(t.box, b)
	})
}

// crossings counts the boxes that a path runs through or comes closer to than margin.
func (s *space) crossings(points []point, margin float64) (n int) {
	for i := 1; i < len(points); i++ {
		p, q := points[i-1], points[i]
		n += s.count(s.along(p, q), solid|ink, func(t *thing) bool { return crosses(p, q, grow(t.box, margin)) })
	}
	return n
}

// shares counts the lines that a path runs along.
func (s *space) shares(points []point) (n int) {
	const near = 3
	for i := 1; i < len(points); i++ {
		p, q := points[i-1], points[i]
		band := grow(spanning(p, q), near)
		n += s.count(s.along(p, q), line|frame, func(t *thing) bool {
			return (p.X == q.X && t.p.X == t.q.X || p.Y == q.Y && t.p.Y == t.q.Y) && crosses(t.p, t.q, band)
		})
	}
	return n
}
