"""The scene, with its edits, history, positions, saved file, link and samples."""
