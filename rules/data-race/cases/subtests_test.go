package subtests

import "testing"

func TestParallel(t *testing.T) {
	passed := 0
	for _, name := range []string{"short", "long"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			passed++ // want data-race
		})
	}
}

func TestInTurn(t *testing.T) {
	passed := 0
	for _, name := range []string{"short", "long"} {
		t.Run(name, func(t *testing.T) { passed++ })
	}
	t.Log(passed)
}

func TestCountedBeforeParallel(t *testing.T) {
	started := 0
	for _, name := range []string{"short", "long"} {
		t.Run(name, func(t *testing.T) {
			started++
			t.Parallel()
		})
	}
}

func TestGroupWaits(t *testing.T) {
	var lengths [2]int
	t.Run("group", func(t *testing.T) {
		for at, name := range []string{"short", "long"} {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				lengths[at] = len(name)
			})
		}
	})
	t.Log(lengths)
}
