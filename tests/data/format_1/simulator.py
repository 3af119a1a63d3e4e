def simulate(x, load):
    """Part of a fixture: its digest is in simulator.jsonl."""
    return {"capacity": 2 * x}
