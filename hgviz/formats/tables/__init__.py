"""From rows and columns to a hypergraph: cells, a profile of them, ranked readings, builders."""
