"""The lightest layout of material whose stress stays within its limit."""
