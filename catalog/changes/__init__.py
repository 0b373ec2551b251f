"""Every way in which a catalogue is made or changed, and the history of those changes."""
