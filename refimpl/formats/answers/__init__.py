"""Answers in the shapes that people and libraries give them."""
