"""The user's own problems, as the workflow and the names in `betaflow` both pose them."""
