"""The arithmetic of measurement: budgets, rounding, limits and weights. It knows no procedure."""
