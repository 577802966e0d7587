"""The calendar, and the pages of one visit."""
