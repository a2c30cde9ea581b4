"""The jobs that take one call. Each posts a plain model, and has no search of its own."""
