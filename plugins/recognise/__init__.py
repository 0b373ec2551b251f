"""Read what a BOM row or a price list says about a part."""
