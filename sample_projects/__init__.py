"""Recipes that build ready-to-open QGIS projects. scripts/demo runs them."""
