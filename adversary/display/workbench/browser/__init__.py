"""The markup, the style and the scripts of the workbench's page. `endpoints.py` joins them into one document."""
