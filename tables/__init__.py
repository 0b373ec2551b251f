"""Tables as people save them, quantities as people write them, and the base error."""
