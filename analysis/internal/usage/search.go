package usage

import "github.com/reco/reco/ipcg"

// Search reports whether a field that the step matches may stand anywhere below the shape. If none
// may, it returns the shape and all below it, the nearest first.
func Search(shape *ipcg.Shape, step ipcg.PathStep) (mayHold bool, searched []*ipcg.Shape) {
	if shape == nil {
		return false, nil
	}
	searched = []*ipcg.Shape{shape}
	seen := map[*ipcg.Shape]bool{shape: true}
	for i := 0; i < len(searched); i++ {
		content := searched[i].Content()
		if content.Open {
			return true, nil
		}
		for _, f := range content.Fields {
			if step.Matches(f.Name) {
				return true, nil
			}
			if f.Shape != nil && !seen[f.Shape] {
				seen[f.Shape], searched = true, append(searched, f.Shape)
			}
		}
	}
	return false, searched
}
