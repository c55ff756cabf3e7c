"""The papers against the code: clauses, errata and their replays."""
