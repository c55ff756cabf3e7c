"""A module for each command's work, imported only in the child process that does it."""
