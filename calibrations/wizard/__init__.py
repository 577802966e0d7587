"""Runs any procedure's steps: from typed cells to a record, and back. Plain Python.

A cell's key is its path in the record, such as `static.weighing.0.up.I`, so one conversion serves every
procedure. A key with a part that starts with `_` only steers the wizard and stays out of the record.
"""
