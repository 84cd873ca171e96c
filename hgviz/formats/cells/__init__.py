"""Delimited text: splitting it into rows, and writing it so that no cell runs as a formula."""
