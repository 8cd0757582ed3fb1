"""One lifetime: SimPy processes for assets, crews, vessels and charters, and the ledger. Internal."""
