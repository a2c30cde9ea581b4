"""Reads data as users hold it. Each input is read right, or refused with its cause and a remedy."""
