"""Nothing counted twice, and nothing backwards."""
