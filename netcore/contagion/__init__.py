"""How losses spread, under each model, and what would stop them."""
