"""Who is over a limit on large exposures, and who is near one?"""
