"""Placing an order, reviewing and accepting it, starting its jobs, and following them."""
