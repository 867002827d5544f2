"""Minimum ratios, liquidity, `lgd` and collateral.

They are read last and apart from the other columns, so that whatever is wrong with one of them
sets it aside, and can neither refuse a file nor change how the rest of it is read.
"""
