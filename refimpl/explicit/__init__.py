"""Textbook solvers on listed edges, and brute force. They share no logic with the papers."""
