"""Fourth-moment reliability and robust design of a tapered beam."""
