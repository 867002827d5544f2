"""The pictures, tables and controls that every contagion model shares."""
