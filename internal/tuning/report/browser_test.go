package report_test

import (
	"encoding/json"
	"math"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

// seen is what testdata/visitor.js reports. Its numbers are percentages of the
// arena that are drawn in the pool's colour.
type seen struct {
	Background                             rgb
	Inks                                   []rgb
	Overflows, PlayedToEnd                 bool
	Images, Charts                         int
	Verdict, Leaker, Opening, First, Moved string
	Untidy, Tidied, OthersAlone            int
	BeforeMoves, AfterMoves                int
}

type rgb [3]float64

// luminance and contrast are as WCAG 2 defines them.
func (c rgb) luminance() (sum float64) {
	for i, weight := range [...]float64{0.2126, 0.7152, 0.0722} {
		sum += weight * math.Pow((c[i]/255+0.055)/1.055, 2.4)
	}
	return sum
}

func contrast(a, b rgb) float64 {
	return (max(a.luminance(), b.luminance()) + 0.05) / (min(a.luminance(), b.luminance()) + 0.05)
}

func visit(t *testing.T, browser, page string, flags ...string) (s seen) {
	t.Helper()
	visitor, err := os.ReadFile("testdata/visitor.js")
	require.NoError(t, err)
	dir := t.TempDir()
	path := filepath.Join(dir, "report.html")
	require.NoError(t, os.WriteFile(path, []byte(page+"<script>{"+string(visitor)+"}</script>"), 0o600))

	flags = append(flags, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--user-data-dir="+filepath.Join(dir, "profile"),
		"--enable-logging=stderr", "--virtual-time-budget=10000", "--dump-dom")
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // without which Chromium does not start as root
	}
	var log strings.Builder
	cmd := exec.CommandContext(t.Context(), browser, append(flags, "file://"+path)...)
	cmd.Stderr = &log
	dom, err := cmd.Output()
	require.NoError(t, err, log.String())
	require.NotRegexp(t, `Uncaught|Content Security`, log.String())

	title := regexp.MustCompile(`<title>seen ([^<]*)`).FindSubmatch(dom)
	require.NotNil(t, title, log.String())
	text, err := url.PathUnescape(string(title[1]))
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal([]byte(text), &s))
	return s
}

func TestInABrowser(t *testing.T) {
	browser := testenv.Tool(t, "chromium", "chromium-browser", "google-chrome")
	page := replayPage(t)
	for name, flags := range map[string][]string{
		"light":           {"--blink-settings=preferredColorScheme=1", "--window-size=1200,900"},
		"dark and narrow": {"--blink-settings=preferredColorScheme=0", "--window-size=500,900"},
	} {
		t.Run(name, func(t *testing.T) {
			s := visit(t, browser, page, flags...)
			assert.Equal(t, name == "light", s.Background.luminance() > 0.5)
			for _, ink := range s.Inks {
				assert.Greater(t, contrast(ink, s.Background), 4.5)
			}
			assert.False(t, s.Overflows)
			assert.Zero(t, s.Images)
			assert.Equal(t, markup, s.Leaker)
			assert.Contains(t, s.Verdict, "1 of 67 requests were refused")
			assert.Equal(t, 2, s.Charts)

			assert.Equal(t, "First refusal, line 117", s.Opening)
			assert.Equal(t, "At line 1", s.First)
			assert.Contains(t, s.Moved, "After compaction moved")
			assert.True(t, s.PlayedToEnd)
			assert.InDelta(t, 100, s.BeforeMoves, 3)
			assert.InDelta(t, 25, s.AfterMoves, 3)
			assert.Less(t, s.Tidied, s.Untidy-25)
			assert.Less(t, s.OthersAlone, 3)
		})
	}
}
