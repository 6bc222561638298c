"""What is built on finished models."""
