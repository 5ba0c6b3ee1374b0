"""Figures. Each module has functions that gather data, and functions that only draw it."""
