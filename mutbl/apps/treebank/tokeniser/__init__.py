"""The stage that cuts raw text into tokens and sentences."""
