"""What people look at: the files that `show` writes, and the workbench."""
