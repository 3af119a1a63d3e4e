"""Structural reliability: five papers reproduced, checked against the mechanics, and made reusable."""
