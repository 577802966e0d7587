"""Imports from spreadsheets: a layout names the columns, a plan reads a file, and storing carries it out."""
