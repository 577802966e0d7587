"""The sample lab. Everything in it is invented, and made by the same services that a real lab uses."""
