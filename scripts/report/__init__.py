"""The ledger and the results page."""
