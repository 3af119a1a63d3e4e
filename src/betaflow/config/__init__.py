"""The schema of the configuration. Every cluster job imports it, so it imports nothing heavy."""
