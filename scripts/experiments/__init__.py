"""The experiments behind docs/backends.md."""
