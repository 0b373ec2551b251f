"""Read a bill of materials into lines of parts."""
