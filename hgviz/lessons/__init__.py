"""The lesson files, their loader and the numbers in their text."""
