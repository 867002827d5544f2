"""Do the answers hold under richer models?"""

ABOUT = "Sun and Chan-Lau's balance-sheet model (2017), DebtRank, and Eisenberg and Noe's clearing."
