"""A module for each command's flags. None imports anything heavy, so `--help` is quick."""
