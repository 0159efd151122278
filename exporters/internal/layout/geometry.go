package layout

import (
	"math"

	"github.com/reco/reco/ipcg"
)

type (
	box   = ipcg.Box
	point = ipcg.Point
)

func pt(x, y float64) point { return point{X: x, Y: y} }

func rect(x, y, width, height float64) box { return box{X: x, Y: y, Width: width, Height: height} }

func around(p point, width, height float64) box {
	return rect(p.X-width/2, p.Y-height/2, width, height)
}

// spanning returns the box that has p and q at its corners.
func spanning(p, q point) box {
	return rect(min(p.X, q.X), min(p.Y, q.Y), math.Abs(p.X-q.X), math.Abs(p.Y-q.Y))
}

func right(b box) float64  { return b.X + b.Width }
func bottom(b box) float64 { return b.Y + b.Height }
func centre(b box) point   { return pt(b.X+b.Width/2, b.Y+b.Height/2) }
func isEmpty(b box) bool   { return b.Width <= 0 || b.Height <= 0 }

func grow(b box, by float64) box { return rect(b.X-by, b.Y-by, b.Width+2*by, b.Height+2*by) }

func shift(b box, dx, dy float64) box {
	if isEmpty(b) {
		return b
	}
	return rect(b.X+dx, b.Y+dy, b.Width, b.Height)
}

func shiftPoints(points []point, dx, dy float64) {
	for i, p := range points {
		points[i] = pt(p.X+dx, p.Y+dy)
	}
}

func union(a, b box) box {
	switch {
	case isEmpty(a):
		return b
	case isEmpty(b):
		return a
	}
	x, y := min(a.X, b.X), min(a.Y, b.Y)
	return rect(x, y, max(right(a), right(b))-x, max(bottom(a), bottom(b))-y)
}

func overlap(a, b box) bool {
	return a.X < right(b) && b.X < right(a) && a.Y < bottom(b) && b.Y < bottom(a)
}

func covers(outer, inner box) bool {
	return outer.X <= inner.X && outer.Y <= inner.Y && right(outer) >= right(inner) && bottom(outer) >= bottom(inner)
}

func between(a, b point, share float64) point {
	return pt(a.X+(b.X-a.X)*share, a.Y+(b.Y-a.Y)*share)
}

func distance(a, b point) float64 {
	if a.X == b.X || a.Y == b.Y {
		return math.Abs(b.X - a.X + (b.Y - a.Y))
	}
	return math.Hypot(b.X-a.X, b.Y-a.Y)
}

// crosses reports whether the line from p to q runs through the inside of b.
func crosses(p, q point, b box) bool {
	if beside(p.X, q.X, b.X, right(b)) || beside(p.Y, q.Y, b.Y, bottom(b)) {
		return false
	}
	enter, leave := 0.0, 1.0
	for _, axis := range [2][4]float64{{p.X, q.X, b.X, right(b)}, {p.Y, q.Y, b.Y, bottom(b)}} {
		from, span, low, high := axis[0], axis[1]-axis[0], axis[2], axis[3]
		if span == 0 {
			if from <= low || from >= high {
				return false
			}
			continue
		}
		s, t := (low-from)/span, (high-from)/span
		enter, leave = max(enter, min(s, t)), min(leave, max(s, t))
	}
	return enter < leave
}

// beside reports whether a and b lie on the same side of a stretch.
func beside(a, b, low, high float64) bool {
	return low <= high && (a <= low && b <= low || a >= high && b >= high)
}

// holds reports whether p lies within the outline of s: a circle, a diamond or a rectangle.
func (s *Shape) holds(p point) bool {
	c := centre(s.Box)
	dx, dy := math.Abs(p.X-c.X)/(s.Box.Width/2), math.Abs(p.Y-c.Y)/(s.Box.Height/2)
	switch s.Kind {
	case Event:
		return dx*dx+dy*dy <= 1
	case Gateway:
		return dx+dy <= 1
	}
	return max(dx, dy) <= 1
}

// straighten drops repeated points, and those that lie level with both neighbours.
func straighten(points []point) []point {
	kept := points[:0]
	for _, p := range points {
		if n := len(kept); n >= 2 && (kept[n-2].X == p.X && kept[n-1].X == p.X || kept[n-2].Y == p.Y && kept[n-1].Y == p.Y) {
			kept = kept[:n-1]
		}
		if len(kept) == 0 || kept[len(kept)-1] != p {
			kept = append(kept, p)
		}
	}
	return kept
}
