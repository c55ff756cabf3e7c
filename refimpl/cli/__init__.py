"""The `refimpl` command: parses arguments, calls the library, prints."""
