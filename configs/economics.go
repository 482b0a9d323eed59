package configs

// Economics holds the settings that schemes are appraised by.
type Economics struct{}
