"""The user's own limit states and simulators."""
