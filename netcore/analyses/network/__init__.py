"""Who is exposed to whom?"""

ABOUT = "A claim is what a lender is owed by a borrower."
