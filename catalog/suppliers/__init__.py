"""What sellers list: storing a sync, taking it back, and looking listings up."""
