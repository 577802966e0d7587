"""The list of the technicians' authorisations, and the manager's forms for them."""
