"""The papers' experiments, repeated. Every answer that is counted or timed is also certified."""
