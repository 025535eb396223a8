"""Eqs. (35) to (56) of Sec. V give the kinetic sampling regime."""
