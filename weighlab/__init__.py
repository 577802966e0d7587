"""The site: settings, accounts, the lab profile, the audit trail and the `weighlab` command."""
