package release

import (
	"cmp"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/mmgen/mmgen/internal/proof/testenv"
)

var (
	commandLine = regexp.MustCompile(`(?m)^  ([a-z]+)  +[A-Z]`)
	flagLine    = regexp.MustCompile(`(?m)^ +(?:(-\w), )?(--[\w-]+)( \S+)?  .*?(?:\(default ("[^"]*"|\S+)\))?$`)
)

// flags lists the commands, and the flags of each with their defaults.
func (s subject) flags(t *testing.T) (facts list) {
	commands := [][]string{nil}
	for _, match := range commandLine.FindAllStringSubmatch(succeed(t, s.mmgen("", "--help")), -1) {
		commands = append(commands, match[1:])
	}
	for _, words := range commands {
		command := strings.Join(append([]string{"mmgen"}, words...), " ")
		for _, match := range flagLine.FindAllStringSubmatch(succeed(t, s.mmgen("", append(words, "--help")...)), -1) {
			short, long, value, preset := match[1], match[2], match[3], match[4]
			if short != "" {
				facts.add("%s %s is %s", command, short, long)
			}
			if value != "" {
				long += " VALUE"
			}
			facts.add("%s %s, default %s", command, long, cmp.Or(preset, "unset"))
		}
	}
	return facts
}

var number = regexp.MustCompile(`\d+`)

// session runs the lines of a folder's file "session", each the arguments of one mmgen.
// It lists their exit codes, the fields of their JSON, and a replay's verdict.
func (s subject) session(t *testing.T, folder string) (facts list) {
	dir := workspace(t, folder)
	for i, line := range lines(read(t, dir, "session")) {
		args := strings.Fields(line)
		switch args[0] {
		case "#":
			continue
		case "measure", "build", "run":
			needBoard(t)
		}
		stdout, stderr, code := run(t, s.mmgen(dir, args...))
		t.Logf("mmgen %s: exit %d: %.200s", line, code, stderr)
		outcome := list{fmt.Sprint("exit ", code)}
		if slices.Contains(args, "--json") && code == 0 {
			outcome = append(outcome, jsonFacts(t, stdout)...)
		}
		if verdict, _, _ := strings.Cut(stdout, "\n"); args[0] == "replay" && verdict != "" {
			outcome.add("counts %s", number.FindAllString(verdict, -1))
		}
		facts.addUnder(fmt.Sprintf("%02d mmgen %s", i+1, line), outcome)
	}
	return facts
}

func needBoard(t *testing.T) {
	testenv.Tool(t, "tinygo")
	testenv.Tool(t, "mmgen-board")
}

// settled matches the fields whose value is part of a spec's meaning. Other values may improve.
var settled = regexp.MustCompile(`^\.(version|target|heap\.(bytes|tasks|buffers|blocks|shares)|` +
	`sections\[.*\]\.(bank|address)|pools\[.*\]\.(kind|size|count|initial|reserve))$`)

// jsonFacts lists the path and type of each field.
func jsonFacts(t *testing.T, text string) (facts list) {
	var walk func(path string, value any)
	walk = func(path string, value any) {
		switch value := value.(type) {
		case map[string]any:
			for key, field := range value {
				walk(path+"."+key, field)
			}
		case []any:
			for _, element := range value {
				name := ""
				if path == ".sections" || path == ".pools" {
					name = fmt.Sprint(element.(map[string]any)["name"])
				}
				walk(path+"["+name+"]", element)
			}
		default:
			fact := fmt.Sprintf("%s %T", path, value)
			if settled.MatchString(path) {
				fact += fmt.Sprint(" = ", value)
			}
			facts = append(facts, fact)
		}
	}
	var document any
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	require.NoError(t, decoder.Decode(&document))
	walk("", document)
	return facts
}
