"""The Flask side: settings, cache, jobs, routes and access."""
