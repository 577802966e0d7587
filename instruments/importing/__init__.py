"""Importing the registry from spreadsheets: layouts name the columns, a plan reads a file, storing carries it out."""
