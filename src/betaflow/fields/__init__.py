"""Random fields: in space by Karhunen-Loeve, and in space and time by SVD and ARMA."""
