"""The tables and figures of Phys. Rev. E 71, 066103 (2005), and the audit of its results."""
