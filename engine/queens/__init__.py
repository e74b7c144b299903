"""N queens: as a CSP, and on boards far too large to be one."""
