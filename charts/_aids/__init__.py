"""Design aids that come from plane frames: their models and sweeps, for figures and tables alike."""
