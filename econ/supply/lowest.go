package supply

// Lowest returns the least whole number of steps, from 0 to most, at which
// enough is true, and false if it is not true even at most. It tries guess
// first and doubles from there, so an answer near the guess costs few calls.
//
// It bisects, so it finds the least only if more support never unlocks less.
// In any case enough is true at the answer and false one step below it.
func Lowest(guess, most int, enough func(steps int) (bool, error)) (steps int, found bool, err error) {
	below := -1
	above := min(max(guess, 1), most)
	for {
		ok, err := enough(above)
		if err != nil {
			return 0, false, err
		}
		if ok {
			break
		}
		if above == most {
			return most, false, nil
		}
		below = above
		above = min(2*above, most)
	}
	for above-below > 1 {
		middle := (below + above) / 2
		ok, err := enough(middle)
		if err != nil {
			return 0, false, err
		}
		if ok {
			above = middle
		} else {
			below = middle
		}
	}
	return above, true, nil
}
