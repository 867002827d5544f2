"""What am I looking at, and how do I add this quarter?"""
