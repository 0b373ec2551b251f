"""All that differs between the two databases that can hold a catalogue."""
