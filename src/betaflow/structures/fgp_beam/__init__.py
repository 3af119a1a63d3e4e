"""Buckling of a tapered, porous beam, graded from metal to ceramic along its length and its thickness."""
