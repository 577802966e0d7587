"""The pages: for staff, for the manager, for customers, and for anyone who holds a paper."""
