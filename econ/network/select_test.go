package network

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// river is a random tree of segments, numbered depth first.
type river struct {
	down, end []int32
	headM     []float64
}

func newRiver(rng *rand.Rand, n int, branching float64) river {
	r := river{make([]int32, n), make([]int32, n), make([]float64, n)}
	for i := range int32(n) {
		down := i - 1
		for down > 0 && rng.Float64() < branching {
			down = r.down[down]
		}
		r.down[i], r.end[i] = down, i+1
		r.headM[i] = r.footM(i) + float64(50*(1+rng.IntN(4)))
	}
	for i := n - 1; i > 0; i-- {
		r.end[r.down[i]] = max(r.end[r.down[i]], r.end[i])
	}
	return r
}

func (r river) footM(i int32) float64 {
	if r.down[i] < 0 {
		return 0
	}
	return r.headM[r.down[i]]
}

func (r river) reach(rng *rand.Rand, basin int64, longest int) Reach {
	top := rng.Int32N(int32(len(r.down)))
	foot := top
	for k := rng.IntN(longest); k > 0 && r.down[foot] >= 0; k-- {
		foot = r.down[foot]
	}
	return Reach{basin, top, foot, r.end[top], r.end[foot], r.headM[top], r.footM(foot)}
}

// conflict applies the definition by walking the river.
func (r river) conflict(a, b Reach, spacingM float64) bool {
	if a.Basin != b.Basin || a.Basin == 0 {
		return false
	}
	for i := a.Top; i != r.down[a.Foot]; i = r.down[i] {
		for j := b.Top; j != r.down[b.Foot]; j = r.down[j] {
			if i == j {
				return true
			}
		}
	}
	tooNear := func(upper, lower Reach) bool {
		for i := r.down[upper.Foot]; i >= 0; i = r.down[i] {
			if i == lower.Top {
				return upper.PowerhouseM-lower.IntakeM < spacingM
			}
		}
		return false
	}
	return tooNear(a, b) || tooNear(b, a)
}

// bruteForce tries every set of the reaches from i on.
func bruteForce(values []float64, conflicts []uint, i int, taken uint) float64 {
	if i == len(values) {
		return 0
	}
	best := bruteForce(values, conflicts, i+1, taken)
	if conflicts[i]&taken == 0 && !math.IsNaN(values[i]) {
		best = max(best, values[i]+bruteForce(values, conflicts, i+1, taken|1<<i))
	}
	return best
}

func TestEveryRoundEqualsBruteForce(t *testing.T) {
	const rounds = 3
	for seed := range uint64(5000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		r := newRiver(rng, 1+rng.IntN(20), rng.Float64()*0.7)
		spacingM := float64(50 * rng.IntN(8))
		reaches := make([]Reach, rng.IntN(14))
		for i := range reaches {
			reaches[i] = r.reach(rng, []int64{7, 7, 7, 7, 7, 7, -3, 0}[rng.IntN(8)], 5)
		}
		conflicts := make([]uint, len(reaches))
		for i, a := range reaches {
			for j, b := range reaches {
				if i == j || r.conflict(a, b, spacingM) {
					conflicts[i] |= 1 << j
				}
			}
		}
		var values [rounds][]float64
		for round := range values {
			for range reaches {
				v := float64(rng.IntN(20) - 10 + 4*round) // whole numbers, so ties are common
				if rng.IntN(20) == 0 {
					v = math.NaN()
				}
				values[round] = append(values[round], v)
			}
		}
		tree, err := NewTree(reaches, spacingM)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		chosenIn := tree.Fill(rounds, func(round int, dst []float64) { copy(dst, values[round]) })
		var taken uint
		for round := range rounds {
			want, got := bruteForce(values[round], conflicts, 0, taken), 0.0
			for i := range reaches {
				if chosenIn[i] != round {
					continue
				}
				if conflicts[i]&taken != 0 || !(values[round][i] > 0) {
					t.Fatalf("seed %d: reach %d conflicts or is worthless", seed, i)
				}
				taken, got = taken|1<<i, got+values[round][i]
			}
			if got != want {
				t.Fatalf("seed %d, round %d: chose %g, brute force finds %g", seed, round, got, want)
			}
		}
	}
}

func TestABasinIsSolvedAloneAsAmongOthers(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	r := newRiver(rng, 300, 0.2)
	var all, alone []Reach
	var allValues, aloneValues []float64
	var place []int
	for i := range 900 {
		reach, value := r.reach(rng, 1+rng.Int64N(3), 9), float64(1+rng.IntN(3))
		all, allValues = append(all, reach), append(allValues, value)
		if reach.Basin == 2 {
			alone, aloneValues, place = append(alone, reach), append(aloneValues, value), append(place, i)
		}
	}
	whole, _ := NewTree(all, 100)
	part, _ := NewTree(alone, 100)
	want := slices.DeleteFunc(whole.Select(allValues, nil), func(i int) bool { return all[i].Basin != 2 })
	got := part.Select(aloneValues, nil)
	for k, i := range got {
		got[k] = place[i]
	}
	if len(got) == 0 || !slices.Equal(got, want) {
		t.Errorf("alone %v, among others %v", got, want)
	}
}

func TestDamagedReachesAreRefused(t *testing.T) {
	for name, reaches := range map[string][]Reach{
		"uphill":      {{1, 2, 5, 9, 9, 100, 0}},
		"no distance": {{1, 5, 2, 9, 9, math.NaN(), 0}},
		"huge":        {{1, math.MaxInt32 - 1, 0, math.MaxInt32, math.MaxInt32, 100, 0}},
		"two extents": {{1, 5, 2, 9, 9, 100, 0}, {1, 5, 2, 8, 9, 100, 0}},
		"crossing":    {{1, 2, 2, 6, 6, 100, 0}, {1, 4, 4, 9, 9, 100, 0}},
	} {
		if _, err := NewTree(reaches, 0); err == nil {
			t.Errorf("%s: accepted", name)
		}
	}
}

// BenchmarkNational links 200,000 candidates and solves them at 20 rates.
func BenchmarkNational(b *testing.B) {
	rng := rand.New(rand.NewPCG(3, 3))
	r := newRiver(rng, 5000, 0.3)
	reaches, values := make([]Reach, 200_000), make([]float64, 200_000)
	for i := range reaches {
		reaches[i], values[i] = r.reach(rng, int64(1+i/500), 40), rng.NormFloat64()
	}
	for b.Loop() {
		tree, err := NewTree(reaches, 100)
		if err != nil {
			b.Fatal(err)
		}
		for range 20 {
			tree.Select(values, nil)
		}
	}
}

func TestNegativeSpacingIsRefused(t *testing.T) {
	if _, err := NewTree(nil, -1); err == nil {
		t.Error("a spacing of -1 m is accepted")
	}
}
