"""The experiments behind docs/validation.md. scripts/validate runs them."""
