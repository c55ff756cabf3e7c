"""The only code that makes a verdict: from an instance, an answer and a witness.

It trusts nothing that it is handed, and imports no solver, no search and no table reader.
"""
