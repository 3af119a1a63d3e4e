"""Linear elastic bodies of several materials on masked grids, in plane stress or in three dimensions."""
