"""The lab's pages of orders."""
