package text

import (
	"slices"
	"testing"
)

func TestSplitCommand(t *testing.T) {
	words, err := SplitCommand(` python3  "my net.py" --name='it"s' '' C:\models\a.pt `)
	want := []Word{{"python3", 1, 8}, {"my net.py", 10, 21}, {`--name=it"s`, 22, 35}, {"", 36, 38}, {`C:\models\a.pt`, 39, 53}}
	if err != nil || !slices.Equal(words, want) {
		t.Errorf("got %v, %v", words, err)
	}
	if _, err := SplitCommand(`python3 "net.py`); err == nil {
		t.Error("an open quote passed")
	}
}

func FuzzSplitCommand(f *testing.F) {
	f.Add(`a "b c"d 'e`)
	f.Fuzz(func(t *testing.T, line string) {
		words, _ := SplitCommand(line)
		for _, word := range words {
			if again, err := SplitCommand(line[word.Start:word.End]); err != nil || len(again) != 1 || again[0].Text != word.Text {
				t.Errorf("%v alone gives %v, %v", word, again, err)
			}
		}
	})
}
