"""What the lab and its people may do: its measurement standards' ranges, technicians and signatories."""
