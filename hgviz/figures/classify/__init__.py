"""The figures of the classification experiment."""
