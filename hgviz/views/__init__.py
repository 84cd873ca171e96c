"""A solved scene as plain data: numbers, geometry, sentences and colours."""
