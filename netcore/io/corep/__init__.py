"""The EU's large-exposure and own-funds returns (COREP)."""
