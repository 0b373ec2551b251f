"""KiCad's boards, schematics, netlists and projects."""
