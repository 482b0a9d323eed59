package env

import "errors"

// ErrInput matches every error that the user can mend in the inputs or the usage.
var ErrInput = errors.New("bad input")

type inputError struct{ error }

func (e inputError) Unwrap() error        { return e.error }
func (e inputError) Is(target error) bool { return target == ErrInput }

// BadInput marks err as matching [ErrInput], and leaves nil alone.
func BadInput(err error) error {
	if err == nil {
		return nil
	}
	return inputError{err}
}
