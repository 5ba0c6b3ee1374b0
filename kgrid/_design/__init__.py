"""From members to G, K and strength. `kgrid.design` lists what is public."""
