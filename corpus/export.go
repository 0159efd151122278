package corpus

import (
	"cmp"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// The files of a package export.
const (
	indexName     = "resources.cnt"
	contentSuffix = "_content"
)

// listing is what a package export says about one of its entries.
type listing struct {
	ID          string `json:"id"`
	UniqueID    string `json:"uniqueId"`
	FileName    string `json:"name"`
	DisplayName string `json:"displayName"`
	Version     string `json:"semanticVersion"`
	Type        string `json:"resourceType"`
	Privilege   string `json:"privilegeState"`
	Attributes  struct {
		SAPToSAP attribute `json:"SAP-MarkedSAP2SAP"`
		Vendor   attribute `json:"Vendor"`
	} `json:"additionalAttributes"`

	owner packageInfo
}

type attribute struct {
	Values []string `json:"attributeValues"`
}

// packageInfo is what a package export says about itself.
type packageInfo struct {
	id    string
	bySAP bool
}

// isStandard tells SAP's unbilled SAP-to-SAP content and its configure-only content. Each mark alone
// would mislead: users' own flows carry the first too, and anyone can enter SAP as the vendor.
func (l listing) isStandard() bool {
	return l.owner.bySAP && (len(l.Attributes.SAPToSAP.Values) > 0 || l.Privilege == "READ_ONLY")
}

// isDocument tells an attachment, which may be anything, from an artifact.
func (l listing) isDocument() bool { return isOneOf(l.Type, "File", "MediaLink", "Url") }

// packageIndex is the table of contents of a package export.
type packageIndex struct {
	packageInfo
	listings []listing
}

func parseIndex(data []byte) (packageIndex, error) {
	text, _, err := Decode(data)
	if err != nil {
		return packageIndex{}, err
	}
	var plain []byte
	if text = strings.TrimSpace(text); strings.HasPrefix(text, "{") {
		plain = []byte(text)
	} else if plain, err = base64.RawStdEncoding.DecodeString(strings.TrimRight(text, "=")); err != nil {
		return packageIndex{}, fmt.Errorf("the package's index is not Base64: %w", err)
	}
	var content struct {
		Resources []listing `json:"resources"`
	}
	// A field of another type than expected is left empty, and costs no other.
	err = json.Unmarshal(plain, &content)
	if _, oddField := errors.AsType[*json.UnmarshalTypeError](err); err != nil && (!oddField || len(content.Resources) == 0) {
		return packageIndex{}, fmt.Errorf("the package's index is not valid: %w", err)
	}
	index := packageIndex{listings: content.Resources}
	for _, l := range index.listings {
		if l.Type == "ContentPackage" {
			index.id = cmp.Or(l.UniqueID, l.DisplayName)
			index.bySAP = slices.ContainsFunc(l.Attributes.Vendor.Values, func(vendor string) bool { return isOneOf(vendor, "SAP", "SAP SE") })
		}
	}
	return index, nil
}

// readPackages reads the index of each package export in the tree.
func (s *scan) readPackages() {
	for _, name := range s.tree.names {
		dir, ok := folderOf(name, indexName)
		if !ok {
			continue
		}
		var index packageIndex
		data, err := s.tree.store.read(name, maxMetadataSize)
		if err == nil {
			index, err = parseIndex(data)
		}
		if err != nil {
			s.problem(name, err)
		}
		s.packages[dir] = packageInfo{cmp.Or(index.id, s.tree.titleOf(dir)), index.bySAP}
		for _, l := range index.listings {
			s.listings[strings.ToLower(dir+l.ID+contentSuffix)] = l
		}
		s.reportMissing(dir, index)
	}
}

func (s *scan) reportMissing(dir string, index packageIndex) {
	present := map[string]bool{}
	for _, name := range s.tree.below(dir) {
		present[contentID(name[len(dir):])] = true
	}
	for _, l := range index.listings {
		if kindOf(l.Type) != "" && !present[strings.ToLower(l.ID)] {
			title := l.title()
			if l.Privilege == "READ_ONLY" {
				title += ", which is configure-only"
			}
			s.problem(dir+l.ID+contentSuffix, fmt.Errorf("the package lists %s, but lacks its content", title))
		}
	}
}

func (l listing) title() string { return l.Type + " " + cmp.Or(l.UniqueID, l.DisplayName, l.ID) }

// contentID returns the id in the name of a package's entry, which may have been renamed to a zip or unpacked.
func contentID(name string) string {
	id, _, _ := strings.Cut(strings.ToLower(name), contentSuffix)
	return id
}

// listingOf returns what the package around a file or folder says about it.
func (s *scan) listingOf(name string) listing {
	dir, ok := nearest(s.packages, name)
	if !ok {
		return s.listed
	}
	l := s.listings[strings.ToLower(dir)+contentID(name[len(dir):])+contentSuffix]
	l.owner = s.packages[dir]
	return l
}
