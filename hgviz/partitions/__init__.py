"""Balanced and multiway cuts, built on the minimum cut."""
