"""Any two dimensions of a grid as curves, contours, a nomograph or a map of error."""
