"""What `serve` does every day for a lab with no administrator: the backup and the reminders.

Its tables describe this computer, not the lab, so backups leave them out.
"""
