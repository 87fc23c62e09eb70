package shapefile

import "testing"

func TestEveryLanguageDriverHasOneCodePage(t *testing.T) {
	for page, codes := range drivers {
		found := findCodePage(page)
		if found == nil || found.known == nil && len(found.upper) != 128 {
			t.Errorf("code page %s cannot be decoded", page)
		}
		for _, driver := range codes {
			if other := pageOfDriver(driver); other != page {
				t.Errorf("driver %#x stands for both %s and %s", driver, page, other)
			}
		}
	}
}
