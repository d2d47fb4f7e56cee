"""Tables of design codes that ship with the package; SOURCE.md gives their credit."""
