"""A few findings about one period, for the overview page and for a file to send on."""
