"""Approximate formulas: their language, their catalogue, their errors and their fits."""
