"""Every library that a page may come to use, loaded before any page runs.

Each visitor's page runs in a thread of its own. Plotly, scikit-learn and others look for pandas or
Arrow in `sys.modules`, and so would find one that another thread has only half imported. Importing
this module makes all threads wait until that can no longer happen.
"""

from importlib import import_module

import plotly.graph_objects as go

LOADED_LATE = (  # by the package, or by Streamlit and Plotly
    "joblib.externals.loky",
    "latex2mathml.converter",
    "markdown_it",
    "mdit_py_plugins.dollarmath",
    "networkx",
    "pandas",
    "PIL.Image",
    "pyarrow.compute",
    "pyarrow.csv",
    "pyarrow.parquet",
    "python_calamine",
    "scipy.cluster.vq",
    "scipy.io",
    "scipy.optimize",
    "sklearn.decomposition",
    "sklearn.manifold",
    "sklearn.metrics",
    "sklearn.preprocessing",
    "threadpoolctl",
)

for _name in LOADED_LATE:
    import_module(_name)
go.Figure(go.Scatter(x=[0], y=[0])).to_json()  # Plotly loads its own parts at the first figure.
